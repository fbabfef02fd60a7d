"""Text that is one column of a table, beside IDs, speakers and the like."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple, cast

from ...files.decoding import plain_suffix
from ...util.errors import InputError
from ..start import Start

# The likeliest first.
_HEADINGS = (
    *("text", "sentence", "sentences", "transcription", "transcript", "utterance"),
    *("paragraph", "content", "body"),
)
_ID = re.compile(r"(\w+[ _-])?id|ref", re.IGNORECASE)
_SAMPLE_ROWS = 50
_LONGEST_HEADING = 3  # words
_LONGEST_CELL = 2**30
_QUOTED = re.compile(r'(?:^|\t)"(?:[^"]|"")*"(?:\t|$)')


class TextColumn(NamedTuple):
    """How a table is separated and quoted, and which of its columns holds the text."""

    separator: str
    is_quoted: bool
    place: int
    width: int
    header: list[str]  # empty if there is none, and the column is a guess


def find_column(start: Start) -> TextColumn | None:
    """Find a table's text by its heading or, in a .csv or .tsv, as the column with most words."""
    is_named_table = plain_suffix(start.path) in (".csv", ".tsv")
    guess, lines = None, start.lines
    for separator in "\t;,":
        is_quoted = separator != "\t" or _quotes_cells(lines)
        rows = _first_rows(lines, separator, is_quoted, start.path)
        # No program puts a space after each comma, and prose does.
        is_prose = separator != "\t" and all(separator + " " in x for x in lines if separator in x)
        if (is_named_table or not is_prose) and (found := _by_heading(rows, is_named_table)):
            return TextColumn(separator, is_quoted, *found)
        is_regular = len(rows) > 1 and all(len(row) == len(rows[0]) > 1 for row in rows)
        if is_named_table and is_regular and not is_prose:
            sizes = [len(" ".join(column).split()) for column in zip(*rows, strict=True)]
            place = sizes.index(max(sizes))
            guess = guess or TextColumn(separator, is_quoted, place, len(sizes), [])
    return guess


def describe(start: Start) -> str:
    """Say which column of a table is read as its text, for a message."""
    *_, place, _, header = cast(TextColumn, find_column(start))
    if header:
        return f"a table, for its column {header[place]!r}"
    return f"a table with no column headed `text`, for column {place + 1}"


def read(lines: Iterable[str], start: Start) -> Iterator[tuple[str, str]]:
    """Yield each row's ID, or failing that its line's number, and its cell of text."""
    separator, is_quoted, place, width, header = cast(TextColumn, find_column(start))
    ids = [i for i, name in enumerate(header) if _ID.fullmatch(name.strip())]
    has_begun = not header
    for line, cells in _records(lines, separator, is_quoted, start.path):
        if cells == header:
            has_begun = True
        elif has_begun and any(map(str.strip, cells)):
            # In a last column, a separator that nobody quoted can only be part of the text.
            if place == width - 1 and len(cells) >= width:
                text = separator.join(cells[place:]).rstrip(separator)
            elif len(cells) <= place or any(cells[width:]):
                raise InputError(f"has {len(cells)} columns, not {width}", start.path, line)
            else:
                text = cells[place]
            given = cells[ids[0]].strip() if ids and ids[0] < len(cells) else ""
            yield given or str(line), text


def _by_heading(rows: list[list[str]], is_named_table: bool) -> tuple[int, int, list[str]] | None:
    """Find the column whose heading names it as text; return its index, the width and the header.

    With `is_named_table` the file's name says that it is a table, so its rows need not look like
    one. Return None if there is no such column.
    """
    for index, row in enumerate(rows[:4]):
        names = [cell.strip().lower() for cell in row]
        heading = next((heading for heading in _HEADINGS if heading in names), None)
        below = rows[index + 1 :]
        is_regular = 2 * sum(len(other) == len(row) for other in below) > len(below)
        are_names = all(len(name.split()) <= _LONGEST_HEADING for name in names)
        if heading and len(row) > 1 and ((is_regular and are_names) or is_named_table):
            return names.index(heading), len(row), row
    return None


def _quotes_cells(start: list[str]) -> bool:
    """Return whether each line with a quote has a whole quoted cell, as a spreadsheet saves it."""
    quoted = [line for line in start if '"' in line]
    return bool(quoted) and all(map(_QUOTED.search, quoted))


def _first_rows(start: list[str], separator: str, is_quoted: bool, path: Path) -> list[list[str]]:
    """Split the first lines into cells, leaving out blank rows and stopping at invalid CSV."""
    rows = []
    try:
        for _, cells in islice(_records(start, separator, is_quoted, path), _SAMPLE_ROWS):
            if any(map(str.strip, cells)):
                rows.append(cells)
    except InputError:
        pass  # prose, or a cell that runs past the sample
    return rows


def _records(
    lines: Iterable[str], separator: str, is_quoted: bool, path: Path
) -> Iterator[tuple[int, list[str]]]:
    """Yield each row's line number and cells, reading quotes as CSV does if `is_quoted`."""
    if not is_quoted:
        yield from enumerate((line.split(separator) for line in lines), 1)
        return
    csv.field_size_limit(max(csv.field_size_limit(), _LONGEST_CELL))
    ended = (line.rstrip(" ") + "\n" for line in lines)
    reader, line = csv.reader(ended, delimiter=separator, skipinitialspace=True, strict=True), 1
    try:
        for cells in reader:
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"cannot be read as CSV ({error})", path, line) from None
