"""The table of suggested words. Filled in, it is the next seed."""

import re
from pathlib import Path

from ..files.decoding import read_start
from ..files.native import is_native
from ..files.tables import find_header, read_tables, write_table
from ..files.workbooks import is_xlsx
from ..formats import notation
from ..lexicon.lexicon import Lexicon
from ..util.errors import InputError

# Every byte is valid in it, and the headings are ASCII.
_ANY_ENCODING = "latin-1"
_HEADINGS = re.compile("examples", re.IGNORECASE)
_LARGEST_SHEET = 2**24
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


def _may_be_sheet(path: Path) -> bool:
    """Return whether the file is a workbook or starts with our headings, reading only its start."""
    return is_xlsx(path) or bool(_HEADINGS.search("\n".join(read_start(path, _ANY_ENCODING))))
