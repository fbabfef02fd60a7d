"""Reading a table of words as entries, and saying how it was read."""

import logging
import re
from collections import Counter
from itertools import product
from pathlib import Path

from ...files.numbers import parse_confidence, parse_count
from ...files.tables import Row, Table, name_cells, read_tables
from ...util.errors import MAX_WORD_LENGTH, InputError
from ...util.messages import plural
from .. import notation
from ..annotated.layouts import repeats_like_text
from ..hints import Hints
from ..labels import LabelReader, Place
from ..tags.features import VALUES
from ..tags.tag_map import report_unmapped
from ..tags.tagsets import Column
from ..tags.typed import is_answer, is_notation, names_pos
from ..tags.typos import standard_value
from . import unimorph
from .columns import Layout, find_layout, has_labels
from .entries import SOURCES, Entry, Kind

log = logging.getLogger(__name__)

# A published UniMorph file may have this share of broken rows, or one.
_BROKEN_ROWS = 0.02
_POS_ROLES = ("pos", "attributes")

Named = list[tuple[int, dict[str, str]]]  # each row's line, and its cells by role
Meanings = dict[str, list[str]]  # each distinct cell's readings


def read_table_file(path: Path, hints: Hints) -> tuple[list[Entry], Kind]:
    """Read a table, or each tab that has labels, and return its entries and its kind of seed."""
    tables = read_tables(path, hints.encoding)
    lexical = [t for t in tables if len(tables) == 1 or has_labels(t.rows, hints)] or tables[:1]
    entries, kind = [], Kind.TABLE
    for table in tables:
        if table not in lexical:
            log.warning("%s has no column of labels; not read", table.name)
        elif table.rows:
            layout = find_layout(table, hints)
            found, kind = _read_table(table, layout, hints), _kind_of(layout)
            if kind is Kind.TEXT:
                log.warning("%s repeats many rows, so it is counted as tagged text", table.name)
            entries += [e._replace(count_=1) for e in found] if kind is Kind.TEXT else found
    return entries, kind


def _kind_of(layout: Layout) -> Kind:
    """Classify a table: UniMorph is a dictionary, one whose rows repeat is text, else a table."""
    if {"unimorph", "lemma"} <= set(layout.roles):
        return Kind.DICTIONARY
    is_ours = "attributes" in map(str.lower, layout.headings)
    if is_ours or {"count", "confidence", "class", "class_number"} & set(layout.roles):
        return Kind.TABLE
    distinct = {tuple(row.cells) for row in layout.rows}
    return Kind.TEXT if repeats_like_text(len(layout.rows), len(distinct)) else Kind.TABLE


def stray_labels(layout: Layout, hints: Hints) -> list[Row]:
    """Return the rows of a sheet where a person has typed a label into the `guess` column.

    We write guesses in standard notation, so a label in any other spelling is a person's.
    """
    headings = [heading.lower() for heading in layout.headings]
    if "guess" not in headings:
        return []
    guesses = ((row, "".join(row.cells[headings.index("guess") :][:1])) for row in layout.rows)
    return [row for row, cell in guesses if names_pos(cell, hints.tags) and not _is_standard(cell)]


def _read_table(table: Table, layout: Layout, hints: Hints) -> list[Entry]:
    """Turn a table's rows into entries, and log how it was read."""
    sound = _without_broken_rows(layout, table.name) if "unimorph" in layout.roles else layout.rows
    rows = [(row.line, name_cells(row, layout.roles, table.name)) for row in sound]
    meanings = _read_labels(rows, layout.roles, table.name, hints)
    entries, skipped = [], []
    for line, cells in rows:
        try:
            found = _parse_entries(cells, meanings)
        except ValueError as error:
            raise InputError(str(error), table.name, line) from None
        entries += found
        if not found:
            skipped.append(line)
    _report(table.name, layout, len(rows) - len(skipped), skipped, hints)
    return entries


def _without_broken_rows(layout: Layout, name: str) -> list[Row]:
    """Drop UniMorph rows that lack a form or tags, with a warning. Refuse a file with many."""
    word, tags = layout.roles.index("word"), layout.roles.index("unimorph")
    broken = {r.line for r in layout.rows if len(r.cells) <= max(word, tags) or not r.cells[word]}
    cause = "a UniMorph row needs a lemma, a form and tags"
    if len(broken) > max(1, _BROKEN_ROWS * len(layout.rows)):
        raise InputError(f"{cause}, and {len(broken):,} rows lack one", name, min(broken))
    if broken:
        log.warning("%s, line %d: %s; skipped %d such", name, min(broken), cause, len(broken))
    return [row for row in layout.rows if row.line not in broken]


def _read_labels(rows: Named, roles: list[str], name: str, hints: Hints) -> dict[str, Meanings]:
    """Return, for each role that holds labels, the readings of each distinct cell."""
    reader, meanings = LabelReader(name, hints), {}
    # We wrote such a table, perhaps from a treebank whose features are not UD's.
    is_ours = {"attributes", "confidence", "source"} <= set(roles) and not hints.tag_map
    for role in filter(None, roles):
        cells = Counter(cells[role] for _, cells in rows)
        if role == "unimorph":
            meanings[role] = _read_bundles(cells, name, hints)
        elif role in ("class", "class_number"):
            named = (cell for cell in cells if cell not in ("", "_"))
            meanings[role] = {cell: [f"Class={notation.escape_tag(cell)}"] for cell in named}
        elif role == "attributes" and is_ours and all(map(_is_standard, cells)):
            meanings[role] = {cell: [cell] for cell in cells}
        elif column := _column_of(role, roles):
            labels = {cell: _as_label(cell, role, hints) for cell in cells}
            found = reader.read(((labels[c[role]], Place(name, n)) for n, c in rows), column)
            meanings[role] = {cell: found[label] for cell, label in labels.items()}
    reader.finish()
    return meanings


def _is_standard(cell: str) -> bool:
    """Return whether a cell is in our notation, in the standard spelling and order."""
    return is_notation(cell) and notation.standard(cell) == cell


def _column_of(role: str, roles: list[str]) -> Column | None:
    """Return what a column's labels promise, given all the roles. None if it holds no labels."""
    main = next((other for other in _POS_ROLES if other in roles), "tag")
    if role == "tag":
        return Column.TAGS if main in ("tag", "attributes") else Column.FINE_TAGS
    if role == main:
        return Column.LABELS
    return Column.FEATURES if role in (*_POS_ROLES, "feats") or role in VALUES else None


def _as_label(cell: str, role: str, hints: Hints) -> str:
    """Add a feature column's name to its cell: under `Number`, `pl` becomes `Number=Plur`."""
    if role not in VALUES or "=" in cell or not is_answer(cell) or hints.tags.find_given(cell):
        return cell
    values = re.split(r"\s*[,/]\s*|\s+or\s+", cell)
    return f"{role}={','.join(standard_value(role, value) or value for value in values)}"


def _read_bundles(cells: Counter[str], name: str, hints: Hints) -> Meanings:
    """Map each distinct UniMorph bundle to its reading, and warn of the tags left out."""
    meanings, unmapped = {}, Counter[str]()
    for cell, count in cells.items():
        missed = Counter[str]()
        reading = unimorph.to_notation(cell, missed, hints.tags) if is_answer(cell) else ""
        meanings[cell] = [reading] if reading else []
        unmapped.update(dict.fromkeys(missed, count))
    report_unmapped(unmapped, name)
    return meanings


def _parse_entries(cells: dict[str, str], meanings: dict[str, Meanings]) -> list[Entry]:
    """Return an entry for each reading of one row, or raise ValueError for a bad cell."""
    if not cells.get("class_number", "0").isdecimal():
        raise ValueError(f"the class {cells['class_number']!r} is not a number")
    columns = [found for role in meanings if (found := meanings[role].get(cells[role]))]
    if not columns:
        return []
    if not 0 < len(cells["word"]) <= MAX_WORD_LENGTH:
        raise ValueError(f"the word is empty, or over {MAX_WORD_LENGTH:,} characters long")
    readings = columns[0] if len(columns) == 1 else list(map(_combine, product(*columns)))
    count = parse_count(cells.get("count", ""))
    confidence = parse_confidence(cells.get("confidence", ""))
    if confidence is not None:
        confidence /= len(readings)
    if (source := cells.get("source", "").lower()) not in SOURCES:
        is_cluster = "class_number" in cells or readings[0].startswith("Class=")
        source = "propagated" if is_cluster else "seed"
    lemma = cells.get("lemma", "")
    lemma = "" if lemma == "_" and cells["word"] != "_" else lemma
    return [Entry(cells["word"], reading, count, confidence, source, lemma) for reading in readings]


def _combine(parts: tuple[str, ...]) -> str:
    """Merge readings from several columns into one. Refuse differing parts of speech."""
    named = {",".join(notation.values(part, "POS")) for part in parts} - {""}
    if len(named) > 1:
        raise ValueError(f"the columns disagree: {' and '.join(sorted(named))}")
    return notation.standard("|".join(parts))


def _report(name: str, layout: Layout, read: int, skipped: list[int], hints: Hints) -> None:
    """Log which columns were used, how many rows were read, and which lines were skipped."""
    kind = "UniMorph" if "unimorph" in layout.roles else "a table"
    said = f"Read {name} as {kind} ({layout.describe()}): {plural(read, 'row')}"
    if skipped:
        said += f", and skipped {len(skipped):,} with no label, the first on line {skipped[0]}"
        if "guess" in map(str.lower, layout.headings):
            said += ". A guess counts only when it is copied into `attributes`"
    if layout.is_guess:
        log.warning("%s. The columns were guessed; see --columns", said)
    else:
        log.info("%s", said)
    unlabelled = set(skipped)
    if stray := [row.line for row in stray_labels(layout, hints) if row.line in unlabelled]:
        cause = f"a label under `guess` is not read ({len(stray)} in all); move it to `attributes`"
        log.warning("%s, line %d: %s", name, stray[0], cause)
