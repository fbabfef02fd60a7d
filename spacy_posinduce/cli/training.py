"""`posinduce train`."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Option

from .options import (
    NO_HINTS,
    EncoderName,
    Encoding,
    Jobs,
    Plain,
    RandomSeed,
    SeedOptions,
    Tokenized,
)
from .pipes import refuse_pipe


def train(
    output: Annotated[Path, Option("--output", "-o", help="The pipeline's folder.")],
    treebank: Annotated[
        list[Path] | None,
        Option(
            help="CoNLL-U, tagged or glossed text, or a folder. Repeats. Names may say dev or test."
        ),
    ] = None,
    text: Annotated[
        list[Path] | None, Option(help="Plain text; a file or folder. Repeats.")
    ] = None,
    seed: Annotated[
        list[Path] | None,
        Option(help="A sheet, word list or dictionary. Repeats; later tables correct."),
    ] = None,
    support: Annotated[
        list[str] | None,
        Option(help="Another language's treebank: a folder, or a UD name to download. Repeats."),
    ] = None,
    dev: Annotated[
        list[Path] | None, Option(help="Annotated sentences to score, and if many to stop by.")
    ] = None,
    encoder: EncoderName = "",
    keep_encoder: Annotated[
        bool, Option("--keep-encoder", help="Save the encoder too: larger, slower and better.")
    ] = False,
    word_order: Annotated[
        str, Option(help="With support and no trees: SOV, SVO, VSO, VOS, OVS or OSV.")
    ] = "",
    folds: Annotated[
        int, Option(min=0, help="Also score by cross-validation, in so many folds.")
    ] = 0,
    ensemble: Annotated[
        int, Option(min=1, help="Train so many times, and distil them into one better pipeline.")
    ] = 1,
    lang: Annotated[
        str, Option(help="spaCy's code for the language. Default: from the treebank's name, or xx.")
    ] = "",
    tokenized: Tokenized = False,
    plain: Plain = False,
    encoding: Encoding = None,
    config: Annotated[
        Path | None, Option(help="A spaCy config. Default: our graph_parser.cfg.")
    ] = None,
    max_steps: Annotated[int, Option(min=0, help="A cap on the steps of training; 0: none.")] = 0,
    release: Annotated[str, Option(help="For UD names: the release, such as r2.15.")] = "",
    url: Annotated[str, Option(help="For UD names: a mirror of UD's GitHub organisation.")] = "",
    random_seed: RandomSeed = 0,
    jobs: Jobs = 0,
    seeds: SeedOptions = NO_HINTS,
) -> None:
    """Train a whole pipeline from whatever you have: trees, tagged text, sheets and plain text."""
    from ..api import training
    from ..treebanks.fetch import UD_RELEASE, UD_URL

    refuse_pipe(output)
    training.train(
        treebank=treebank,
        text=text,
        seed=seed,
        support=support,
        dev=dev,
        output=output,
        encoder=encoder,
        keep_encoder=keep_encoder,
        word_order=word_order,
        folds=folds,
        ensemble=ensemble,
        lang=lang,
        tokenized=tokenized,
        plain=plain,
        encoding=encoding,
        tag_map=seeds.tag_map,
        tagset=seeds.tagset,
        format=seeds.file_format,
        columns=seeds.columns,
        seed_lang=seeds.seed_lang,
        config=config,
        max_steps=max_steps,
        release=release or UD_RELEASE,
        url=url or UD_URL,
        random_seed=random_seed,
        jobs=jobs,
        summary=sys.stdout,
    )
