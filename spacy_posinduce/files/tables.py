"""Tables: ours are tab-separated and unquoted, and people's come however a spreadsheet saves."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate, chain
from pathlib import Path
from types import MappingProxyType
from typing import NamedTuple

from ..util.errors import InputError
from .atomic import write_text
from .decoding import plain_suffix, read_lines
from .workbooks import is_xlsx, read_xlsx, write_xlsx

_QUOTED = re.compile(r'"((?:[^"]|"")*)"')
_HEADER_SEARCH_ROWS = 30
_BREAK = "\0"  # no text holds it


class Row(NamedTuple):
    line: int
    cells: list[str]
    faults: Mapping[int, str] = MappingProxyType({})  # cells that a spreadsheet has changed


class Table(NamedTuple):
    name: str  # the file, and the tab if there are several
    rows: list[Row]


def read_tables(path: Path, encoding: str | None = None) -> list[Table]:
    """Read a text file as one table, or a workbook as a table for each tab that is not empty."""
    if not is_xlsx(path):
        return [Table(str(path), split_rows(list(read_lines(path, encoding)), path))]
    tabs = {title: _trim(Row(*row) for row in rows) for title, rows in read_xlsx(path).items()}
    filled = [Table(f"{path}, tab {title!r}", rows) for title, rows in tabs.items() if rows]
    return filled if len(filled) > 1 else [Table(str(path), filled[0].rows if filled else [])]


def read_rows(path: Path, encoding: str | None = None) -> list[Row]:
    """Return the rows of a file's first table that are not blank, with their cells trimmed."""
    return read_tables(path, encoding)[0].rows


def split_rows(lines: list[str], path: Path) -> list[Row]:
    """Split lines into trimmed cells at the separator that they seem to use. Drop blank rows."""
    separator = _find_separator(lines)
    joined = _join_broken_cells(lines, separator)
    numbers = list(accumulate((1 + line.count(_BREAK) for line in joined), initial=1))
    cells = _split_at([line.replace(_BREAK, " ") for line in joined], separator, numbers, path)
    rows = _trim(map(Row, numbers, cells))
    return rows[1:] if lines and re.fullmatch("sep=.", lines[0]) else rows


def find_header(
    rows: Sequence[Row], aliases: Mapping[str, str], required: set[str]
) -> tuple[list[str], Sequence[Row]] | None:
    """Find the header row, and return its columns' standard names and the rows below it.

    `aliases` maps lower-case headings to standard names. The header is the first row that has all
    of `required`, so a title above it is passed over. Return None if there is no such row.
    """
    for index, row in enumerate(rows[:_HEADER_SEARCH_ROWS]):
        names = [aliases.get(cell.lower(), "") for cell in row.cells]
        if required.issubset(names):
            return names, rows_below(rows, index)
    return None


def rows_below(rows: Sequence[Row], header: int) -> list[Row]:
    """Return the rows after row `header`, without the copies of it that pasted tables have."""
    return [row for row in rows[header + 1 :] if row.cells != rows[header].cells]


def name_cells(row: Row, names: Sequence[str], path: Path | str) -> dict[str, str]:
    """Return a row's cells by column name, or raise InputError if the row does not fit.

    A cell that a spreadsheet has changed is refused, unless its column's name is empty.
    """
    if len(row.cells) == 1 and " " in row.cells[0]:
        cause = f"{row.cells[0][:60]!r} has one column, not {len(names)}; is a tab missing?"
        raise InputError(cause, path, row.line)
    if any(row.cells[len(names) :]):
        raise InputError(f"has {len(row.cells)} columns, not {len(names)}", path, row.line)
    for column, fault in row.faults.items():
        if names[column]:
            raise InputError(f"{fault}; format it as text and type it again", path, row.line)
    # Reversed, so that the first of two columns with one meaning wins.
    return dict.fromkeys(names, "") | dict(reversed(list(zip(names, row.cells, strict=False))))


def is_table_path(path: Path) -> bool:
    """Return whether the path ends in .xlsx, or in .tsv, .csv or .txt, compressed or not."""
    return path.suffix.lower() == ".xlsx" or plain_suffix(path) in (".tsv", ".csv", ".txt")


def write_table(path: Path, header: Sequence[str] | None, rows: Iterable[Sequence[str]]) -> None:
    """Write rows as .xlsx or .csv if the path ends so, and otherwise tab-separated."""
    rows = chain([header] if header else [], rows)
    if path.suffix.lower() == ".xlsx":
        write_xlsx(path, rows)
        return
    with write_text(path) as file:
        if plain_suffix(path) == ".csv":
            csv.writer(file, lineterminator="\n").writerows(rows)
        else:
            file.writelines("\t".join(row) + "\n" for row in rows)


def _find_separator(lines: list[str]) -> str:
    """Guess whether tabs, semicolons, commas or spaces separate the cells. The default is a tab."""
    sample = [line.strip(" ") for line in lines[:500] if line.strip()]
    if sample and re.fullmatch(r"sep=[,;]", sample[0]):
        return sample[0][-1]
    share = {s: sum(s in line for line in sample) / max(len(sample), 1) for s in "\t;, "}
    if share["\t"] > 0.3:
        return "\t"
    # Attributes hold commas and UniMorph tags semicolons, but the separator comes before either.
    first = Counter(match[0] for line in sample if (match := re.search("[;,]", line)))
    likely = [*sorted(";,", key=lambda separator: -first[separator]), " "]
    return next((separator for separator in likely if share[separator] > 0.5), "\t")


def _trim(rows: Iterable[Row]) -> list[Row]:
    """Strip the white space around each cell, and drop the rows that are then empty."""
    trimmed = (Row(row.line, [cell.strip() for cell in row.cells], row.faults) for row in rows)
    return [row for row in trimmed if any(row.cells)]


def _join_broken_cells(lines: list[str], separator: str) -> list[str]:
    """Join the lines that a quoted cell spans, putting `_BREAK` for each line break in it."""
    # With a separator between them, two quotes are likelier to be two words than one cell.
    letter = f'(?:[^"{separator}\n]|"")'
    cell = f'(?<![^{separator}\n])"({letter}+(?:\n{letter}*)+)"(?![^{separator}\n])'
    text = re.sub(cell, lambda match: match[1].replace("\n", _BREAK), "\n".join(lines))
    return text.split("\n")


def _split_at(lines: list[str], separator: str, numbers: list[int], path: Path) -> list[list[str]]:
    """Split each line into unquoted cells. `numbers` holds the lines' numbers, for errors."""
    if separator == "\t":
        return split_at_tabs(lines)
    if separator == " ":
        return [line.split() for line in lines]
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    try:
        records = [(reader.line_num, row) for row in reader]
    except csv.Error as error:
        cause = f"cannot be read as CSV ({error})"
        raise InputError(cause, path, numbers[reader.line_num - 1]) from None
    for index, (line, _) in enumerate(records):
        if line > index + 1:
            cause = "a quote opens here and is not closed on the line"
            raise InputError(cause, path, numbers[index])
    return [row for _, row in records]


def split_at_tabs(lines: Sequence[str]) -> list[list[str]]:
    """Split lines at tabs, and undo a spreadsheet's quoting of the cells.

    Where the quotes do not look like a spreadsheet's, `"` is just a character and stays.
    """
    rows = [line.split("\t") for line in lines]
    if not any('"' in line for line in lines):
        return rows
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
