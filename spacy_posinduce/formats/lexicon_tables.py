"""Recognising the tables that can serve as a lexicon, and reading them as entries."""

import logging
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ..util.errors import MAX_WORD_LENGTH, InputError
from . import notation, unimorph
from .tables import Row, find_header, name_cells, read_rows

log = logging.getLogger(__name__)

SOURCES = ("seed", "propagated", "guessed")
_FEATURE_COLUMNS = {"pos": "POS", "upos": "POS", "tag": "TAG", "xpos": "TAG", "class": "Class"}
_COLUMNS = {
    **dict.fromkeys(["word", "words", "form", "token"], "word"),
    **dict.fromkeys(["attributes", "attribute", "label"], "attributes"),
    **dict.fromkeys(["feats", "features", "morph"], "feats"),
    **{name: name for name in ("count", "confidence", "source", "lemma")},
    **_FEATURE_COLUMNS,
}
_ANNOTATIONS = ("attributes", "feats", "POS", "TAG", "Class")
_CLUSTERCAT_MARKERS = ("<s>", "</s>", "<unk>")


class Entry(NamedTuple):
    """One reading of one word, as a file gives it."""

    word: str
    attributes: str
    count_: int = 0
    confidence: float | None = None
    source: str = "seed"
    lemma: str = ""


def read_entries(path: Path, encoding: str | None = None) -> Iterator[Entry]:
    """Rows whose attributes are left empty are skipped."""
    rows = read_rows(path, encoding)
    for annotation in _ANNOTATIONS:
        if found := find_header(rows, _COLUMNS, {"word", annotation}):
            return _read_named(*found, path)
    rows = _skip_title(rows, path)
    sample = [row.cells for row in rows[:50]]
    if _mostly(len(cells) > 2 and unimorph.is_unimorph_tags(cells[2]) for cells in sample):
        return _read_unimorph(rows, path)
    if _mostly(len(c) == 3 and re.fullmatch("[01]+", c[0]) and c[2].isdecimal() for c in sample):
        return _read_named(["Class", "word", "count"], rows, path)
    if _mostly(len(cells) > 1 and cells[1].isdecimal() for cells in sample):
        rows = [row for row in rows if row.cells[0] not in _CLUSTERCAT_MARKERS]
        named = any("=" in "".join(row.cells[2:]) for row in rows)
        return _read_named(
            ["word", "Class", "feats" if named else "count"], rows, path, numbered=True
        )
    return _read_named(["word", "attributes", "count", "confidence", "source"], rows, path)


def _mostly(tests: Iterable[object]) -> bool:
    results = list(map(bool, tests))
    return 2 * sum(results) > len(results)


def _skip_title(rows: list[Row], path: Path) -> list[Row]:
    """A title is a lone cell above the first row of two cells or more."""
    start = next((i for i, row in enumerate(rows[:5]) if any(row.cells[1:])), 0)
    for row in rows[:start]:
        log.warning("%s, line %d: %r has no attributes; skipped", path, row.line, row.cells[0])
    return rows[start:]


def _read_named(
    names: Sequence[str], rows: Sequence[Row], path: Path, numbered: bool = False
) -> Iterator[Entry]:
    for row in rows:
        cells = name_cells(row, names, path)
        try:
            if numbered and not cells["Class"].isdecimal():
                raise ValueError(f"the class {cells['Class']!r} is not a number")
            entry = _parse_entry(cells)
        except ValueError as error:
            raise InputError(str(error), path, row.line) from None
        if entry.attributes:
            yield entry


def _parse_entry(cells: dict[str, str]) -> Entry:
    attributes = notation.standard(_join_annotations(cells))
    if attributes and not 0 < len(cells["word"]) <= MAX_WORD_LENGTH:
        raise ValueError(f"the word is empty, or over {MAX_WORD_LENGTH:,} characters long")
    count = _parse_count(cells.get("count", ""))
    confidence = _parse_confidence(cells.get("confidence", ""))
    source = cells.get("source", "").lower()
    default = "propagated" if cells.get("Class") else "seed"
    return Entry(
        cells["word"],
        attributes,
        count,
        confidence,
        source if source in SOURCES else default,
        cells.get("lemma", ""),
    )


def _join_annotations(cells: dict[str, str]) -> str:
    if "attributes" in cells:
        return cells["attributes"]
    parts = [cells.get("feats", "")]
    for feature in ("POS", "TAG", "Class"):
        if (value := cells.get(feature, "")) not in ("", "_"):
            is_ud_tag = (
                feature == "TAG" and "POS" not in cells and value.upper() in notation.UD_TAGS
            )
            bare = feature == "POS" or is_ud_tag
            parts.append(value if bare else f"{feature}={notation.escape_tag(value)}")
    return "|".join(parts)


def _parse_count(text: str) -> int:
    if re.fullmatch(r"\d{1,3}([.,'\s]\d{3})+", text):
        return int(re.sub(r"\D", "", text))
    number = _to_number(text or "0")
    if not (0 <= number < 1e15 and number.is_integer()):
        raise ValueError(f"the count {text!r} is not a whole number")
    return int(number)


def _to_number(text: str) -> float:
    """With a decimal point or comma; not a number if it is neither."""
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return float("nan")


def _parse_confidence(text: str) -> float | None:
    if not text:
        return None
    number = _to_number(text.rstrip("% ")) / (100 if text.endswith("%") else 1)
    if not 0 <= number <= 1:
        raise ValueError(f"the confidence {text!r} is not a number from 0 to 1")
    return number


def _read_unimorph(rows: Sequence[Row], path: Path) -> Iterator[Entry]:
    unmapped: Counter[str] = Counter()
    for line, cells in rows:
        if len(cells) < 3 or not 0 < len(cells[1]) <= MAX_WORD_LENGTH:
            raise InputError("a UniMorph row needs a lemma, a form and tags", path, line)
        if attributes := unimorph.to_notation(cells[2], unmapped):
            yield Entry(cells[1], attributes, lemma=cells[0])
    if unmapped:
        listed = ", ".join(f"{tag} ({count:,})" for tag, count in unmapped.most_common())
        log.warning("%s: UniMorph tags with no UD feature were left out: %s", path, listed)
