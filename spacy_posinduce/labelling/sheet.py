"""The table of suggested words. Filled in, it is the next seed."""

from pathlib import Path

from ..formats.lexicon_tables import read_entries
from ..formats.native import is_native
from ..formats.suffix_sheets import read_sheet
from ..formats.tables import read_rows, write_table
from ..lexicon.lexicon import Lexicon
from ..util.errors import InputError

# Every byte is valid in it, and only whether a cell is empty matters here.
_ANY_ENCODING = "latin-1"
_LARGEST_SHEET = 2**24
_COLUMNS = ("word", "attributes", "guess", "frequency", "examples")


def write_suggestions(
    path: Path, frequencies: dict[str, int], examples: dict[str, list[str]], guesses: Lexicon | None
) -> None:
    def row(word: str) -> list[str]:
        best = guesses.readings(word)[:1] if guesses else []
        guess = "".join(reading.attributes for reading in best)
        return [word, "", guess, str(frequencies[word]), "… " + " … ".join(examples[word])]

    write_table(path, _COLUMNS, map(row, frequencies))


def refuse_filled_sheet(path: Path, any_lexicon: bool = False) -> None:
    """Stop before writing over a suffix sheet or a table of words that a person has filled in.

    With `any_lexicon`, a table counts as one even if our columns of examples have been removed.
    """
    if not path.is_file() or path.stat().st_size > _LARGEST_SHEET or is_native(path):
        return
    header: set[str] = set()
    try:
        header = {c.lower() for row in read_rows(path, _ANY_ENCODING)[:5] for c in row.cells}
        is_filled = _is_filled(path, header, any_lexicon)
    except InputError:
        # Only a person's edits make one of our sheets unreadable.
        is_filled = "examples" in header
    if is_filled:
        raise InputError("this sheet has been filled in; choose another name for the output", path)


def _is_filled(path: Path, header: set[str], any_lexicon: bool) -> bool:
    if {"suffix", "label"} <= header:
        return any(row.label for row in read_sheet(path, _ANY_ENCODING))
    return (any_lexicon or {"guess", "examples"} <= header) and any(
        read_entries(path, _ANY_ENCODING)
    )
