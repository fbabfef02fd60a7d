"""Tables: ours are tab-separated and unquoted, and people's come however a spreadsheet saves."""

import csv
import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from ..util.errors import InputError
from .atomic import write_lines
from .text_files import read_lines
from .xlsx import is_xlsx, read_xlsx, write_xlsx

_QUOTED = re.compile(r'"((?:[^"]|"")*)"')
_HEADER_SEARCH_ROWS = 30


class Row(NamedTuple):
    line: int
    cells: list[str]


def read_rows(path: Path, encoding: str | None = None) -> list[Row]:
    """The rows that hold anything, with cells trimmed and unquoted."""
    cells = read_xlsx(path) if is_xlsx(path) else _split(list(read_lines(path, encoding)), path)
    rows = (Row(line, [cell.strip() for cell in row]) for line, row in cells)
    return [row for row in rows if any(row.cells)]


def find_header(
    rows: Sequence[Row], aliases: Mapping[str, str], required: set[str]
) -> tuple[list[str], Sequence[Row]] | None:
    """The columns' standard names and the rows below them. A title above is passed over."""
    for index, row in enumerate(rows[:_HEADER_SEARCH_ROWS]):
        names = [aliases.get(cell.lower(), "") for cell in row.cells]
        if required.issubset(names):
            return names, [below for below in rows[index + 1 :] if below.cells != row.cells]
    return None


def name_cells(row: Row, names: Sequence[str], path: Path) -> dict[str, str]:
    if len(row.cells) == 1:
        cause = f"{row.cells[0][:60]!r} has one column, not {len(names)}; is a tab missing?"
        raise InputError(cause, path, row.line)
    if any(row.cells[len(names) :]):
        raise InputError(f"has {len(row.cells)} columns, not {len(names)}", path, row.line)
    # Reversed, so that the first of two columns with one meaning wins.
    return dict.fromkeys(names, "") | dict(reversed(list(zip(names, row.cells, strict=False))))


def write_table(path: Path, header: Sequence[str] | None, rows: Iterable[Sequence[str]]) -> None:
    rows = chain([header] if header else [], rows)
    if path.suffix.lower() == ".xlsx":
        write_xlsx(path, rows)
    else:
        write_lines(path, ("\t".join(row) for row in rows))


def _split(lines: list[str], path: Path) -> Iterable[tuple[int, list[str]]]:
    separator = _find_separator(lines)
    if separator == "\t":
        rows = [line.split("\t") for line in lines]
        return enumerate(_unquote(rows) if any('"' in line for line in lines) else rows, 1)
    if separator == " ":
        return enumerate((line.split() for line in lines), 1)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    try:
        records = [(reader.line_num, row) for row in reader]
    except csv.Error as error:
        raise InputError(f"cannot be read as CSV ({error})", path, reader.line_num) from None
    for (before, _), (line, _) in zip([(0, None), *records], records, strict=False):
        if line > before + 1:
            raise InputError("a quote opens here and is not closed on the line", path, before + 1)
    return records


def _find_separator(lines: list[str]) -> str:
    sample = [line.strip(" ") for line in lines[:500] if line.strip()]
    if sample and re.fullmatch(r"sep=[,;]", sample[0]):
        return sample[0][-1]
    share = {s: sum(s in line for line in sample) / max(len(sample), 1) for s in "\t;, "}
    # Attributes hold commas and UniMorph tags semicolons, so the order of asking matters.
    return next(
        (s for s, least in zip("\t;, ", (0.3, 0.5, 0.5, 0.5), strict=True) if share[s] > least),
        "\t",
    )


def _unquote(rows: list[list[str]]) -> list[list[str]]:
    """Undo a spreadsheet's quoting; leave alone a table in which `"` is just a character."""
    cells = [cell.strip() for row in rows for cell in row if cell.strip()]
    matches = [_QUOTED.fullmatch(cell) for cell in cells if '"' in cell]
    if not all(matches):
        return rows
    inner = [match[1] for match in matches if match]
    by_need = all(re.search('[",;]', text) for text in inner)
    by_rule = len(inner) > 1 and all('"' in c or re.fullmatch(r"[\d.,]+", c) for c in cells)
    if not by_need and not by_rule:
        return rows
    return [[c.strip()[1:-1].replace('""', '"') if '"' in c else c for c in row] for row in rows]
