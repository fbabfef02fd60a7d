"""`train`: one whole pipeline, from whatever files the user has."""

import logging
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from os import PathLike, fspath
from pathlib import Path
from typing import Any, TextIO

from spacy.language import Language

from ..annotation.given import TAG_HINTS
from ..corpus.cache import caching
from ..corpus.sources import Text
from ..encoders.lexicons import make_lexicon
from ..files.outputs import claim
from ..formats.annotated.glossed import has_glosses
from ..formats.hints import Hints
from ..formats.interlinear.choices import Tiers, choosing_tiers
from ..lexicon.seeds.coverage import report_coverage
from ..lexicon.seeds.merging import Part
from ..lexicon.storage import read_seed_parts
from ..training.building import build_pipeline, sample_words, with_encoded_text
from ..training.cross_validation import check_foldable, cross_validate, propagate_without
from ..training.glossing import GlossedSeeds, count_more
from ..training.pipeline_folder import carry_over, write_pipeline
from ..training.preparation import prepare
from ..training.settings import Settings, read_settings
from ..treebanks.copies import LEARNT_FROM, copy_key
from ..treebanks.fetch import UD_RELEASE, UD_URL, fetch_support
from ..treebanks.files import language_of
from ..treebanks.splits import (
    SplitFile,
    Splits,
    check_annotation,
    check_size,
    hold_out,
    join_files,
    report_splits,
)
from ..treebanks.vetting import read_vetted
from ..util.errors import InputError
from .arguments import AnyPath, Paths, as_path, as_paths, check_counts, check_types
from .evaluating import score
from .inputs import Inputs, check_support_is_usable, glossed_seeds, survey
from .progress import showing_progress
from .summary import Outcome, summarise

log = logging.getLogger(__name__)


def train(
    *,
    treebank: Paths | None = None,
    text: Paths | None = None,
    seed: Paths | None = None,
    support: Paths | None = None,
    dev: Paths | None = None,
    output: AnyPath | None = None,
    encoder: AnyPath | None = None,
    keep_encoder: bool = False,
    word_order: str = "",
    folds: int = 0,
    ensemble: int = 1,
    lang: str = "",
    tokenized: bool = False,
    plain: bool = False,
    encoding: str | None = None,
    tag_map: AnyPath | None = None,
    tagset: str | None = None,
    format: str | None = None,
    columns: str | Sequence[str] | None = None,
    seed_lang: str | None = None,
    tier: Tiers = None,
    config: AnyPath | None = None,
    max_steps: int = 0,
    release: str = UD_RELEASE,
    url: str = UD_URL,
    random_seed: int = 0,
    jobs: int = 0,
    summary: TextIO | None = None,
) -> Language:
    """Train a pipeline from annotated sentences, labelled words and plain text.

    Everything is read and checked before any long work. Where files are meant, give a str, a Path
    or a list of them; a folder stands for the files in it.

    treebank: CoNLL-U, or tagged or glossed text. A file named `dev` or `test` is of that split.
    text: plain text.
    seed: sheets, word lists or dictionaries. A later table corrects an earlier one.
    support: other languages' treebanks, or UD names such as `UD_English-EWT` to download.
    dev: annotated sentences to score on and, if there are many, to stop by.
    output: a folder to save the pipeline in. Without one, it is not saved.
    encoder: a pretrained encoder to learn from: its name on Hugging Face, or its folder.
    keep_encoder: put the encoder into the pipeline, which is then larger, slower and better.
    word_order: with support and no trees: SOV, SVO, VSO, VOS, OVS or OSV.
    folds: also score by cross-validation, in so many folds.
    ensemble: train so many times, and distil them into one better pipeline.
    lang: spaCy's code for the language. By default it is in the treebank's name, or is `xx`.
    tokenized: split plain text at spaces only.
    plain: read a paragraph a line, whatever format the text looks like.
    encoding: the encoding of files that are not Unicode.
    tag_map: a table of two columns: each tag, and its attributes.
    tagset: `ud` if the tags are parts of speech, or `own` to keep them as they are.
    format: the seeds' format, if it is not to be guessed.
    columns: what the columns of the seeds hold, such as `word,-,pos`.
    seed_lang: the language to take from Wiktionary, or the writing system from LIFT.
    tier: the roles of interlinear tiers, where they are not to be guessed: `["glosses=ge"]`.
    config: a spaCy config, in place of graph_parser.cfg.
    max_steps: a cap on the steps of training; 0: none.
    release: the release of UD that names are downloaded from.
    url: a mirror of UD's GitHub organisation.
    random_seed: the same input and random seed give the same pipeline.
    jobs: how many cores to use; 0: all. The result is the same.
    summary: a stream, such as `sys.stdout`, for the summary that the command prints.

    Returns the pipeline. Any scores on held-out sentences are in `nlp.meta["scores"]`.
    Raises an InputError if a file or a setting cannot be used.
    """
    check_types(bool, tokenized=tokenized, plain=plain, keep_encoder=keep_encoder)
    check_types(str | PathLike | None, encoder=encoder)
    check_types(str, word_order=word_order, lang=lang, release=release, url=url)
    check_types(str | None, encoding=encoding, tagset=tagset, format=format, seed_lang=seed_lang)
    check_types(str | Sequence | None, columns=columns)
    check_counts(0, folds=folds, max_steps=max_steps, random_seed=random_seed, jobs=jobs)
    check_counts(1, ensemble=ensemble)
    if summary is not None and not hasattr(summary, "write"):
        raise TypeError("summary must be a stream of text, such as sys.stdout")
    treebanks, devs = as_paths("treebank", treebank), as_paths("dev", dev)
    seeds, texts = as_paths("seed", seed), as_paths("text", text)
    supports = as_paths("support", support, must_exist=False)
    tag_map = None if tag_map is None else as_path("tag_map", tag_map)
    config = None if config is None else as_path("config", config, must_exist=False)
    folder = None if output is None else as_path("output", output, must_exist=False)
    if not treebanks and not seeds and not (encoder and supports and texts):
        raise InputError(
            "give annotated sentences with --treebank, or labelled words with --seed. "
            "With no labels at all, give --text, --support and an --encoder"
        )
    _check_combination(treebanks, texts, supports, devs, folds, ensemble, word_order)
    inputs = [*treebanks, *devs, *seeds, *texts, *supports]
    claimed = claim(folder, inputs, is_folder=True) if folder else nullcontext()

    with claimed, showing_progress(), caching(), choosing_tiers(tier):
        supports = fetch_support(supports, release, url)
        lang = lang or (language_of(treebanks[0]) if treebanks else "xx")
        settings = read_settings(
            config,
            lang,
            random_seed,
            max_steps,
            ensemble,
            supports,
            word_order,
            fspath(encoder or ""),
            keep_encoder,
        )
        hints = Hints(encoding, tag_map, tagset=tagset)
        files = read_vetted(treebanks, hints, devs) if treebanks else []
        splits = _make_splits(files, treebanks, folds)
        layout: dict[str, Any] = {"format": format, "columns": columns, "lang": seed_lang}
        glossed, tagged = glossed_seeds(seeds, replace(hints, **layout))
        parts = read_seed_parts(tagged, encoding, tag_map=tag_map, tagset=tagset, **layout)
        source = Text(texts, lang, tokenized, encoding, plain=plain)
        given = survey(files, seeds, source, supports, replace(hints, **layout))
        outcome = _train(settings, splits, parts, glossed, given, source, folds, jobs, folder)
        if hints.tags.given or tagset:
            outcome.trained.nlp.meta[TAG_HINTS] = {"map": hints.tags.given, "tagset": tagset}
        if folder:
            write_pipeline(folder, outcome.trained, outcome.lexicon)
    if summary:
        print(summarise(outcome, folder), file=summary)
    return outcome.trained.nlp


def _check_combination(
    treebanks: list[Path],
    texts: list[Path],
    support: list[Path],
    dev: list[Path],
    folds: int,
    ensemble: int,
    word_order: str,
) -> None:
    """Refuse options that need an input which is not given."""
    if not treebanks and (dev or folds):
        raise InputError("--dev and --folds need a --treebank")
    if folds == 1:
        raise InputError("cross-validation needs 2 folds or more")
    if ensemble > 1 and not treebanks and not (support and texts):
        raise InputError("--ensemble needs a --treebank, or else both --support and --text")
    if word_order and not support:
        raise InputError("--word-order reorders the support treebanks, so it needs --support")


def _make_splits(files: list[SplitFile], treebanks: list[Path], folds: int) -> Splits:
    """Check that there is enough to train on, and hold out a dev split if it can be spared."""
    splits, names = join_files(files), ", ".join(map(str, treebanks))
    if not treebanks:
        return splits
    check_size(splits["train"], names)
    check_annotation(splits["train"], names)
    splits = hold_out(splits, ["dev"])
    if folds:
        check_foldable(splits["train"])
    report_splits(splits)
    return splits


def _train(
    settings: Settings,
    splits: Splits,
    seeds: list[Part],
    glossed: GlossedSeeds,
    given: Inputs,
    text: Text,
    folds: int,
    jobs: int,
    earlier: Path | None,
) -> Outcome:
    """Prepare the data, propagate the lexicon, build the pipeline and score it."""
    words = sample_words(settings, splits["train"])
    data, seed = prepare(
        splits, seeds, text, sample_words=words, seed_files=given.seed_files, glossed=glossed
    )
    if seed or not settings.encoder:
        check_support_is_usable(seed, given.supports)
    if seed:
        report_coverage(seed, data.corpus.index)
    data = with_encoded_text(settings, data, seed, jobs)
    lexicon = None
    if seed or data.encoded:
        lexicon = make_lexicon(data.corpus, seed, data.encoded, settings.random_seed, jobs)
    trained = build_pipeline(settings, data, lexicon, "The pipeline", jobs)
    if earlier:
        carry_over(earlier, trained.nlp)
    learnt = {copy_key(record) for record in (*splits["train"], *given.seed_sentences)}
    trained.nlp.meta[LEARNT_FROM] = " ".join(sorted(learnt))
    scores: dict[str, Any] = {}
    if split := next((split for split in ("test", "dev") if splits[split]), None):
        log.info("Scoring on %s", split)
        scores[split] = score(trained.nlp, splits[split])
    if folds:
        remake = partial(propagate_without, data, seed, random_seed=settings.random_seed)
        remake = partial(remake, seed_sentences=given.seed_sentences)
        scores["folds"] = cross_validate(settings, data, remake, folds, jobs)
    trained.notes["scores"] = scores
    # What we held out has been scored on, and a glosser can count it at little cost.
    offered = [
        record for file in given.treebanks if file.split == "train" for record in file.records
    ]
    if len(offered) > len(splits["train"]) and has_glosses(offered):
        count_more(trained.nlp, [*offered, *glossed.sentences])
        trained.nlp.meta[LEARNT_FROM] = " ".join(sorted(learnt.union(map(copy_key, offered))))
    # The meta travels with a packaged pipeline, so it gets none of the gold sentences.
    trained.nlp.meta["scores"] = {
        source: {name: table for name, table in tables.items() if name != "sentences"}
        for source, tables in scores.items()
    }
    return Outcome(trained, data, seeds, lexicon, given, settings.support)
