"""`posinduce evaluate`."""

import logging
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from ..util.errors import InputError
from .options import (
    NO_HINTS,
    Encoding,
    Lang,
    Plain,
    SeedOptions,
    TextOptions,
    Tokenized,
)
from .outputs import writes
from .printing import print_rows

log = logging.getLogger(__name__)


@writes("scores")
def evaluate(
    lexicons: Annotated[
        list[Path],
        Argument(metavar="PIPELINES_OR_LEXICONS...", help="Pipelines, lexicons or cluster files."),
    ],
    gold: Annotated[
        list[Path], Option(help="A lexicon, CoNLL-U or tagged text, or a folder. Repeats.")
    ],
    measure: Annotated[
        str,
        Option(help="pipeline, attributes, clusters or tags. Default: for a file, attributes."),
    ] = "",
    seed: Annotated[
        list[Path] | None, Option(help="attributes: leave out this seed's words. Repeats.")
    ] = None,
    words: Annotated[
        Path | None, Option(help="attributes: score only this annotated text's words.")
    ] = None,
    guess: Annotated[
        bool, Option("--guess", help="attributes: guess words that are not listed.")
    ] = False,
    column: Annotated[
        str | None, Option(help="clusters, tags: upos or xpos. Default: upos if there is one.")
    ] = None,
    open_classes: Annotated[
        bool, Option("--open-classes", help="tags: only UD's or Penn's open classes.")
    ] = False,
    text: Annotated[
        list[Path] | None,
        Option(help="tags: score only the words that `bootstrap` labels in this text."),
    ] = None,
    output: Annotated[
        Path | None, Option("--output", "-o", help="Save the scores as JSON.")
    ] = None,
    lang: Lang = "xx",
    tokenized: Tokenized = False,
    plain: Plain = False,
    encoding: Encoding = None,
    seeds: SeedOptions = NO_HINTS,
) -> None:
    """Score pipelines, lexicons or clusters against gold annotation."""
    from ..files.atomic import write_json

    measure = measure or ("pipeline" if _is_pipeline(lexicons[0]) else "attributes")
    if measure not in _PRINTERS or column not in (None, "upos", "xpos"):
        raise InputError(f"--measure is one of {', '.join(_PRINTERS)}, and --column upos or xpos")
    if measure == "pipeline" and (seed or words or guess or column or open_classes or text):
        raise InputError("a pipeline is scored on all of --gold, with no option for lexicons")
    if words and words.is_file() and not words.stat().st_size:
        # The project's test split, where the treebank is too small to spare one.
        log.warning("%s is empty, so there are no words to score", words)
        if output:
            write_json(output, {})
        return
    if measure == "pipeline":
        from ..api import evaluating

        options = {"encoding": encoding, **seeds.tag_hints()}
        scores = {str(path): evaluating.evaluate(path, gold, **options) for path in lexicons}
    else:
        from ..evaluation import protocol
        from ..lexicon.storage import as_lexicon, read_lexicons

        files, hints = protocol.gold_files(gold), seeds.hints()
        if measure == "attributes":
            known = read_lexicons(seed, encoding, **seeds.tag_hints()) if seed else None
            score = protocol.attribute_scorer(files, known, words, guess, encoding, **hints)
        elif measure == "clusters":
            score = protocol.cluster_scorer(protocol.read_tokens(files, encoding, **hints), column)
        else:
            source = TextOptions(text or [], lang, tokenized, plain, encoding)
            corpus = source.count(source.source()) if text else None
            tokens = protocol.read_tokens(files, encoding, **hints)
            score = protocol.tag_scorer(tokens, column, open_classes, corpus)
        scores = {str(path): score(as_lexicon(path, encoding)) for path in lexicons}
    _report(scores, measure, output)


def _is_pipeline(path: Path) -> bool:
    """Return whether the path names a folder or an installed package, and so no lexicon."""
    from spacy.util import is_package

    return path.is_dir() or (not path.exists() and is_package(str(path)))


def _report(scores: dict[str, Any], measure: str, output: Path | None) -> None:
    """Print each input's scores, and save them: under the inputs' names, if there are several."""
    from ..files.atomic import write_json

    for name, found in scores.items():
        _PRINTERS[measure](name, found)
    if output:
        write_json(output, scores if len(scores) > 1 else next(iter(scores.values())))


def _print_attributes(name: str, scores: dict[str, Any]) -> None:
    print_rows(name, "", {"all": scores})
    print_rows("By feature", "feature", scores["by_feature"])


def _print_clusters(name: str, scores: dict[str, Any]) -> None:
    print_rows(name, "", {key: row for key, row in scores.items() if key != "map"})


def _print_tags(name: str, scores: dict[str, Any]) -> None:
    print_rows(name, "", {"all words": scores, "labelled words": scores["labelled"]})
    print_rows("By tag", "tag", scores["by_tag"])


def _print_pipeline(name: str, scores: dict[str, Any]) -> None:
    from ..evaluation.measures import GLOSS_MEASURES, GLOSS_TABLES, UD_MEASURES, caveat

    tables = {"from raw text": scores.get("raw_text"), "on gold words": scores["gold_words"]}
    rows = {
        title: {label: table[key] for key, label in UD_MEASURES.items() if key in table}
        for title, table in tables.items()
        if table
    }
    print_rows(f"{name}. {caveat(scores)}".strip(), "", rows)
    glossing = {
        way: {label: scores[table].get(key) for key, label in GLOSS_MEASURES.items()}
        for table, way in GLOSS_TABLES.items()
        if table in scores
    }
    print_rows("Accuracy of glossing", "", glossing)


_PRINTERS = {
    "pipeline": _print_pipeline,
    "attributes": _print_attributes,
    "clusters": _print_clusters,
    "tags": _print_tags,
}
