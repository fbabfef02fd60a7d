"""Sentences in a workbook: a row for each line of CoNLL-U, and a cell of text for each column."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from ...files.memory import in_memory
from ...files.workbooks import Cells, is_xlsx, read_xlsx, write_xlsx
from ...util.errors import InputError
from ...util.messages import warn_of_file
from ..start import Start
from . import conllu
from .conllu import Record

_COLUMNS = ["ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC"]
_ROWS_TO_TELL = 30


def holds_sentences(start: Start) -> bool:
    """Return whether a file is a workbook with a tab of CoNLL-U."""
    with suppress(InputError):  # Whichever reader gets the file will say what is wrong with it.
        tabs = read_xlsx(start.path, _ROWS_TO_TELL) if is_xlsx(start.path) else {}
        return any(map(_is_conllu, tabs.values()))
    return False


def read_records(path: Path, encoding: str | None = None) -> Iterator[Record]:
    """Stream the sentences of every tab that has some. A word's `line` is its row."""
    for tab in conllu_tabs(path):
        yield from conllu.read_records(tab)


def write_records(path: Path, records: Iterable[Record]) -> None:
    """Write sentences under a row of headings, with an empty row after each."""

    def rows() -> Iterator[list[str]]:
        yield _COLUMNS
        for record in records:
            yield from (line.split("\t") for line in conllu.format_record(record).split("\n"))

    write_xlsx(path, rows())


def conllu_tabs(path: Path) -> Iterator[Path]:
    """Yield each tab of sentences as a file of CoNLL-U in memory, whose lines are its rows."""
    tabs = {title: rows for title, rows in read_xlsx(path).items() if any(any(r[1]) for r in rows)}
    for title, rows in tabs.items():
        name = f"{path}, tab {title!r}" if len(tabs) > 1 else str(path)
        if _is_conllu(rows[:_ROWS_TO_TELL]):
            yield in_memory(_as_conllu(rows, path, name), name)
        else:
            warn_of_file(path, f"{name} has no sentences, and is not read")


def _is_conllu(rows: list[Cells]) -> bool:
    """Return whether the rows have our headings, or start as CoNLL-U that was pasted in does."""
    cells = [row for _, row, _ in rows if any(row) and not row[0].startswith("#")]
    if any(map(_find_columns, cells)):
        return True
    is_first = bool(cells) and re.fullmatch(r"1(-\d+)?", cells[0][0])
    return bool(is_first) and all(len(row) >= len(_COLUMNS) and "_" in row for row in cells[:2])


def _find_columns(row: list[str]) -> list[int]:
    """Return where each of CoNLL-U's columns is if this row has all their headings, or else []."""
    names = [cell.strip().upper() for cell in row]
    return [names.index(name) for name in _COLUMNS] if set(_COLUMNS) <= set(names) else []


def _as_conllu(rows: list[Cells], path: Path, name: str) -> str:
    """Turn a tab's rows into CoNLL-U. Refuse a cell that the spreadsheet has changed."""
    lines, unread = [""] * rows[-1][0], []
    columns = list(range(len(_COLUMNS)))
    for number, row, faults in rows:
        cells = {i: cell for i, cell in enumerate(row) if cell.strip()}
        if found := _find_columns(row):
            columns = found
        elif cells and min(cells) <= columns[0] and cells[min(cells)].startswith("#"):
            lines[number - 1] = "\t".join(cells.values())
        else:
            if fault := next((faults[i] for i in columns if i in faults), ""):
                raise InputError(f"{fault}; format it as text and type it again", name, number)
            if cells.keys() & columns:
                lines[number - 1] = "\t".join(cells.get(i, "_") for i in columns)
            unread += [number] * bool(cells.keys() - columns)
    if unread:
        cause = f"cells outside CoNLL-U's ten columns are not read ({len(unread)} in all)"
        warn_of_file(path, f"{name}, line {unread[0]}: {cause}")
    return "\n".join(lines) + "\n"
