"""The sheet of suffix classes that a person labels."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from ..util.errors import InputError
from . import notation
from .tables import find_header, name_cells, read_rows, write_table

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
    rows = read_rows(path, encoding)
    found = find_header(rows, {name: name for name in _COLUMNS}, {"class", "suffix", "label"})
    if found is None and not (rows and len(rows[0].cells) in (3, 4)):
        raise InputError(f"is not a suffix sheet, whose columns are {', '.join(_COLUMNS)}", path)
    names, body = found or (_COLUMNS, rows)
    sheet = []
    for row in body:
        cells = name_cells(row, names, path)
        try:
            label = notation.standard(cells["label"])
        except ValueError as error:
            raise InputError(str(error), path, row.line) from None
        examples = cells.get("examples", "").split()
        sheet.append(SheetRow(cells["class"], cells["suffix"], examples, label, row.line))
    return sheet
