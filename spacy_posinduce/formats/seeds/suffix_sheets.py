"""The sheet of suffix classes that a person labels."""

import logging
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from ...files.tables import find_header, name_cells, read_tables, write_table
from ...util.errors import InputError
from .. import notation
from ..hints import Hints
from ..labels import LabelReader, Place
from ..tags.tagsets import Column

log = logging.getLogger(__name__)

_COLUMNS = ["class", "suffix", "examples", "label"]


class SheetRow(NamedTuple):
    name: str
    suffix: str  # empty for the bare stem
    examples: list[str]
    label: str = ""
    line: int = 0


def write_sheet(path: Path, rows: Iterable[SheetRow]) -> None:
    write_table(path, _COLUMNS, ([r.name, r.suffix, " ".join(r.examples), r.label] for r in rows))


def read_sheet(path: Path, encoding: str | None = None) -> list[SheetRow]:
    """Read a sheet of suffix classes, with each row's label in standard notation."""
    tables, aliases = read_tables(path, encoding), {name: name for name in _COLUMNS}
    headers = [find_header(table.rows, aliases, {"class", "suffix", "label"}) for table in tables]
    chosen = next((i for i, header in enumerate(headers) if header), 0)
    name, rows = tables.pop(chosen)
    for other in tables:
        log.warning("%s was not read", other.name)
    if headers[chosen] is None and not (rows and len(rows[0].cells) in (3, 4)):
        raise InputError(f"is not a suffix sheet, whose columns are {', '.join(_COLUMNS)}", path)
    names, body = headers[chosen] or (_COLUMNS, rows)
    named = [(row.line, name_cells(row, names, name)) for row in body]
    reader = LabelReader(name, Hints())
    labels = reader.read(((c["label"], Place(name, line)) for line, c in named), Column.LABELS)
    reader.finish()
    return [_sheet_row(cells, labels[cells["label"]], line) for line, cells in named]


def _sheet_row(cells: dict[str, str], readings: list[str], line: int) -> SheetRow:
    label = notation.standard("|".join(readings))
    return SheetRow(cells["class"], cells["suffix"], cells.get("examples", "").split(), label, line)
