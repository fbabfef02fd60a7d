"""The table of suggested words. Filled in, it is the next seed."""

import re
from collections.abc import Sequence
from pathlib import Path

from ..files.decoding import read_start
from ..files.native import is_native
from ..files.tables import Row, Table, find_header, read_tables, write_table
from ..files.workbooks import is_xlsx
from ..formats import notation
from ..formats.headers import is_label_role
from ..formats.hints import Hints
from ..formats.seeds.columns import find_named_layout
from ..formats.seeds.word_lists import stray_labels
from ..lexicon.lexicon import Lexicon
from ..util.errors import InputError

# Every byte is valid in it, and only whether a cell is empty matters here.
_ANY_ENCODING = "latin-1"
_HEADINGS = re.compile("examples|suffix", re.IGNORECASE)
_LARGEST_SHEET = 2**24
_HEADER_BYTES = 1000
# The last heading is there for the person, and its column stays empty.
_KEY = f"labels: {' '.join(notation.CURRENT_TAGS)}"
_COLUMNS = ("word", "attributes", "guess", "frequency", "examples", _KEY)


def write_suggestions(
    path: Path, frequencies: dict[str, int], examples: dict[str, list[str]], guesses: Lexicon | None
) -> None:
    """Write a table with a row for each word: an empty label, a guess, its count and examples."""

    def row(word: str) -> list[str]:
        best = guesses.readings(word)[:1] if guesses else []
        guess = "".join(reading.attributes for reading in best)
        # Plain dots survive a spreadsheet that saves in a code page, as `…` may not.
        return [word, "", guess, str(frequencies[word]), "... " + " ... ".join(examples[word]), ""]

    write_table(path, _COLUMNS, map(row, frequencies))


def asked_words(path: Path, encoding: str | None = None) -> list[str]:
    """List the words of one of our sheets, answered or not. Any other file gives none."""
    if path.stat().st_size > _LARGEST_SHEET or is_native(path) or not _may_be_sheet(path):
        return []
    try:
        tables = read_tables(path, encoding)
    except InputError:
        return []  # It is a seed of another format.
    aliases = {name: name for name in _COLUMNS}
    headers = filter(None, (find_header(t.rows, aliases, {"word", "examples"}) for t in tables))
    return [
        cell
        for names, rows in headers
        for row in rows
        for cell in row.cells[names.index("word") :][:1]
    ]


def refuse_filled_sheet(path: Path, any_lexicon: bool = False) -> None:
    """Raise an InputError if the file is a suffix sheet or word sheet that has been filled in.

    With `any_lexicon`, a table counts as one even if our columns of examples have been removed.
    """
    if not path.is_file() or path.stat().st_size > _LARGEST_SHEET or is_native(path):
        return
    try:
        tables = read_tables(path, _ANY_ENCODING) if any_lexicon or _may_be_sheet(path) else []
    except InputError:
        # Only a person's edits make one of our sheets unreadable.
        is_filled = b"examples" in path.read_bytes()[:_HEADER_BYTES]
    else:
        # We never write a second tab.
        is_filled = len(tables) > 1 or any(_is_filled(table, any_lexicon) for table in tables)
    if is_filled:
        raise InputError("this sheet has been filled in; choose another name for the output", path)


def _may_be_sheet(path: Path) -> bool:
    """Return whether the file is a workbook or starts with our headings, reading only its start."""
    return is_xlsx(path) or bool(_HEADINGS.search("\n".join(read_start(path, _ANY_ENCODING))))


def _is_filled(table: Table, any_lexicon: bool) -> bool:
    """Return whether any cell for a label holds something, even what we cannot read as one."""
    if found := find_header(
        table.rows, {"suffix": "suffix", "label": "label"}, {"suffix", "label"}
    ):
        return _has_cells(found[1], [found[0].index("label")])
    layout = find_named_layout(table.rows, Hints())
    if layout is None:
        return any_lexicon and any(any(row.cells[1:]) for row in table.rows)
    if not any_lexicon and not {"guess", "examples"} <= set(map(str.lower, layout.headings)):
        return False
    labels = [i for i, role in enumerate(layout.roles) if is_label_role(role)]
    return _has_cells(layout.rows, labels) or bool(stray_labels(layout, Hints()))


def _has_cells(rows: Sequence[Row], columns: list[int]) -> bool:
    """Return whether any row has something in one of these columns."""
    return any(any(row.cells[i : i + 1]) for row in rows for i in columns)
