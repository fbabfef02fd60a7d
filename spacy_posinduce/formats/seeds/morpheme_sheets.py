"""A sheet of morphemes and glosses. `suggest` writes one, and filled in it is a dictionary."""

import re
from collections.abc import Iterable
from pathlib import Path

from ...files.tables import find_header, name_cells, read_tables, write_table
from ...files.workbooks import is_xlsx
from ...util.errors import InputError
from ..annotated.glossed import is_gap
from ..hints import Hints
from ..start import Start
from .dictionaries.headwords import Headword

_COLUMNS = ("morpheme", "gloss", "guess", "frequency", "examples")
_ALIASES = {name: name for name in _COLUMNS}
_NEEDED = {"morpheme", "gloss"}


def is_morpheme_sheet(start: Start) -> bool:
    """Return whether a table has the columns `morpheme` and `gloss`."""
    if not is_xlsx(start.path):
        return set(
            re.findall(r"\w+", " ".join(start.lines[:2]).lower()[:200])
        ) >= _NEEDED and _has_header(start)
    return _has_header(start)


def read_headwords(path: Path, hints: Hints) -> list[Headword]:
    """Read the rows that have a gloss."""
    found = []
    for table in read_tables(path, hints.encoding):
        names, rows = find_header(table.rows, _ALIASES, _NEEDED) or ([], [])
        for cells in (name_cells(row, names, table.name) for row in rows):
            if cells.get("morpheme") and not is_gap(cells.get("gloss", "").strip("?")):
                found.append(Headword([cells["morpheme"]], {"": [cells["gloss"]]}))
    if not found:
        raise InputError("no morpheme has a gloss; type them in the column `gloss`", path)
    return found


def write_morphemes(path: Path, rows: Iterable[tuple[str, str, int, str]]) -> None:
    """Write a row for each morpheme with its guess, count and examples, and an empty gloss."""
    write_table(
        path, _COLUMNS, ([form, "", guess, str(n), words] for form, guess, n, words in rows)
    )


def _has_header(start: Start) -> bool:
    tables = read_tables(start.path, start.encoding)
    return any(find_header(table.rows[:3], _ALIASES, _NEEDED) for table in tables)
