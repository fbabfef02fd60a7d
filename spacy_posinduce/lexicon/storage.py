"""Lexicons to and from files."""

import logging
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from ..files.atomic import write_output
from ..files.tables import is_table_path, write_table
from ..formats.hints import Hints
from ..formats.interlinear.choices import Tiers, choosing_tiers
from ..formats.registry import check_ending
from ..formats.seeds.entries import Entry
from ..util.errors import InputError
from ..util.messages import plural
from ..util.progress import counted_progress
from .lexicon import Lexicon, to_entries
from .packing import lexicon_to_bytes
from .seeds.merging import Part, merge
from .seeds.reading import annotated_lexicon, read_parts

log = logging.getLogger(__name__)


_COLUMNS = ("word", "attributes", "count", "confidence", "source", "lemma")


def read_lexicon(
    path: str | PathLike[str],
    encoding: str | None = None,
    *,
    tag_map: str | PathLike[str] | None = None,
    tagset: str | None = None,
    format: str | None = None,
    columns: str | Sequence[str] | None = None,
    lang: str | None = None,
    tier: Tiers = None,
) -> Lexicon:
    """Read a native lexicon, a table, a dictionary, clusters, or the seed of annotated text.

    The log says how the file was read. The options settle what would otherwise be guessed.

    tag_map: a file of two columns, each tag and its attributes.
    tagset: `ud` to read tags as parts of speech, or `own` to keep them as `TAG=...`.
    format: table, tagged, unimorph, kaikki, apertium, hfst, lift, mdf, or an interlinear one.
    columns: what a table's columns hold, such as `word,-,pos`.
    lang: the language to take from Wiktionary, or the writing system from LIFT.
    tier: the roles of interlinear tiers, such as `["tags=ps"]`.
    """
    hints = Hints(encoding, tag_map, format, columns, tagset, lang)
    with choosing_tiers(tier):
        return merge(read_parts([Path(path)], hints, 1))


def read_lexicons(
    paths: Sequence[Path],
    encoding: str | None = None,
    min_count: int = 1,
    *,
    correct: bool = True,
    **hints: Any,
) -> Lexicon:
    """Read several files as one lexicon. A table corrects the files before it, if `correct`.

    `min_count` applies to a treebank, over all its files. `hints` are `read_lexicon`'s options.
    """
    return merge(read_seed_parts(paths, encoding, min_count, **hints), correct)


def read_seed_parts(
    paths: Sequence[Path], encoding: str | None = None, min_count: int = 1, **hints: Any
) -> list[Part]:
    """Read seed files as `read_lexicons` does, but return them unmerged, each with its kind."""
    return read_parts(list(map(Path, paths)), Hints(encoding, **hints), min_count)


def as_lexicon(source: Any, encoding: str | None = None, min_count: int = 1, **hints: Any) -> Any:
    """Read a lexicon from a path, or return a Lexicon or None as it is.

    `min_count` applies to a treebank.
    """
    if source is None or isinstance(source, Lexicon):
        return source
    return read_lexicons([source], encoding, min_count, **hints)


def read_treebank_lexicon(
    paths: list[Path],
    min_count: int = 1,
    with_tags: bool = False,
    encoding: str | None = None,
    **hints: Any,
) -> Lexicon:
    """Build a lexicon of the words that CoNLL-U or tagged text has at least `min_count` times.

    With `with_tags`, a treebank's fine tags are part of its readings.
    """
    return annotated_lexicon(paths, Hints(encoding, **hints), min_count, with_tags)


def write_lexicon(lexicon: Lexicon, path: str | PathLike[str]) -> None:
    """Write a table if the path ends in .tsv, .csv, .txt or .xlsx, and otherwise the native form.

    An ending that names another format is refused. A file that is there already is kept under a new
    name, unless we wrote it and nobody has touched it.
    """
    check_ending(path := Path(path), "a lexicon")
    if is_table_path(path):
        _check_words(lexicon, path)
        width = len(_COLUMNS) if lexicon.lemmas else _COLUMNS.index("lemma")
        entries = counted_progress(to_entries(lexicon), len(lexicon.listed.ids), f"Writing {path}")
        write_table(path, _COLUMNS[:width], (_table_row(e)[:width] for e in entries))
    else:
        write_output(path, lexicon_to_bytes(lexicon))
    log.info("Wrote %s to %s", plural(len(lexicon), "word"), path)


def _check_words(lexicon: Lexicon, path: Path) -> None:
    """Raise InputError for a word that a table cannot hold, such as one with a tab in it."""
    for word in lexicon:
        if not word or word != word.strip() or any(mark in word for mark in "\t\n\r\0"):
            advice = "write a native lexicon, such as x.lexicon"
            raise InputError(f"a table cannot hold the word {word!r}; {advice}", path)


def _table_row(entry: Entry) -> Sequence[str]:
    count = str(entry.count_) if entry.count_ else ""
    return entry.word, entry.attributes, count, f"{entry.confidence:.4g}", entry.source, entry.lemma
