"""Lexicons to and from files."""

import logging
from collections import Counter
from collections.abc import Iterator, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from ..formats import native
from ..formats.atomic import write_bytes
from ..formats.conllu import is_conllu, read_conllu, reading_of
from ..formats.lexicon_tables import Entry, read_entries
from ..formats.tables import write_table
from ..formats.xlsx import is_xlsx
from ..util.errors import MAX_ATTRIBUTES, InputError
from .lexicon import Lexicon, from_entries, to_entries
from .packing import lexicon_from_native, lexicon_to_bytes

log = logging.getLogger(__name__)

MIN_SEED_COUNT = 2
_COLUMNS = ("word", "attributes", "count", "confidence", "source", "lemma")


def read_lexicon(path: str | PathLike[str], encoding: str | None = None) -> Lexicon:
    """Read a native lexicon, a table, a UniMorph or cluster file, or the seed of a CoNLL-U file."""
    return as_lexicon(path, encoding)


def read_lexicons(
    paths: Sequence[Path], encoding: str | None = None, min_count: int = MIN_SEED_COUNT
) -> Lexicon:
    """The entries of several files together. A treebank's words are counted over all its files."""
    treebank = [path for path in paths if is_treebank(path, encoding)]
    parts = [read_lexicon(path, encoding) for path in paths if path not in treebank]
    if treebank:
        parts.append(read_treebank_lexicon(treebank, min_count, encoding=encoding))
    if len(parts) == 1:
        return parts[0]
    # Confidences from different files do not add up, so they are worked out afresh.
    return from_entries(e._replace(confidence=None) for part in parts for e in to_entries(part))


def write_lexicon(lexicon: Lexicon, path: str | PathLike[str]) -> None:
    """Write a table if the path ends in .tsv, and the native form otherwise."""
    path = Path(path)
    if is_table_path(path):
        width = len(_COLUMNS) - (lexicon.lemmas is None)
        write_table(path, _COLUMNS[:width], (_table_row(e)[:width] for e in to_entries(lexicon)))
    else:
        write_bytes(path, lexicon_to_bytes(lexicon))
    log.info("Wrote %s words to %s", f"{len(lexicon):,}", path)


def is_table_path(path: Path) -> bool:
    return path.suffix.lower() == ".tsv"


def is_treebank(path: Path, encoding: str | None = None) -> bool:
    return not is_xlsx(path) and is_conllu(path, encoding)


def as_lexicon(source: Any, encoding: str | None = None, min_count: int = MIN_SEED_COUNT) -> Any:
    """Read a path, and pass a Lexicon or None through. `min_count` applies to a treebank."""
    if source is None or isinstance(source, Lexicon):
        return source
    path = Path(source)
    if native.is_native(path):
        return lexicon_from_native(path)
    if is_treebank(path, encoding):
        return read_treebank_lexicon([path], min_count, encoding=encoding)
    return _checked(from_entries(read_entries(path, encoding)), path, "no word has attributes")


def read_treebank_lexicon(
    paths: list[Path], min_count: int = 1, with_tags: bool = False, encoding: str | None = None
) -> Lexicon:
    """The readings of every word that the files annotate at least `min_count` times."""
    seen = Counter(
        (token.form, reading, token.lemma)
        for path in paths
        for sentence in read_conllu(path, encoding)
        for token in sentence
        if (reading := reading_of(token, path, with_tags))
    )
    lexicon = from_entries(_frequent(seen, min_count))
    cause = f"no word is annotated {min_count} times or more" if seen else "no word is annotated"
    return _checked(lexicon, ", ".join(map(str, paths)), cause)


def _frequent(seen: Counter[tuple[str, str, str]], min_count: int) -> Iterator[Entry]:
    totals: Counter[str] = Counter()
    for (word, *_), count in seen.items():
        totals[word] += count
    return (
        Entry(w, reading, n, lemma=lemma)
        for (w, reading, lemma), n in seen.items()
        if totals[w] >= min_count
    )


def _checked(lexicon: Lexicon, path: Path | str, why_empty: str) -> Lexicon:
    if not lexicon:
        raise InputError(f"the lexicon is empty: {why_empty}", path)
    if len(lexicon.attribute_names) > MAX_ATTRIBUTES:
        raise InputError(f"has over {MAX_ATTRIBUTES:,} distinct attributes, the limit", path)
    return lexicon


def _table_row(entry: Entry) -> Sequence[str]:
    count = str(entry.count_) if entry.count_ else ""
    return entry.word, entry.attributes, count, f"{entry.confidence:.4g}", entry.source, entry.lemma
