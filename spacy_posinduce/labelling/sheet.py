"""The table of suggested words. Filled in, it is the next seed."""

from pathlib import Path

from ..errors import InputError
from ..formats.lexicon_tables import read_entries
from ..formats.native import is_native
from ..formats.suffix_sheets import read_sheet
from ..formats.tables import find_header, read_rows, write_table
from ..lexicon.lexicon import Lexicon

# Every byte is valid in it, and only whether a cell is empty matters here.
_ANY_ENCODING = "latin-1"
_COLUMNS = ("word", "attributes", "guess", "frequency", "examples")


def write_suggestions(
    path: Path, frequencies: dict[str, int], examples: dict[str, list[str]], guesses: Lexicon | None
) -> None:
    def row(word: str) -> list[str]:
        best = guesses.readings(word)[:1] if guesses else []
        guess = "".join(reading.attributes for reading in best)
        return [word, "", guess, str(frequencies[word]), "… " + " … ".join(examples[word])]

    write_table(path, _COLUMNS, map(row, frequencies))


def refuse_filled_sheet(path: Path) -> None:
    """Stop before writing over a suffix sheet or a table of words that a person has filled in."""
    if not path.is_file() or is_native(path):
        return
    try:
        rows = read_rows(path, _ANY_ENCODING)[:30]
    except InputError:
        return
    names = {name: name for name in ("suffix", "label", "guess", "examples")}
    try:
        if find_header(rows, names, {"suffix", "label"}):
            is_filled = any(row.label for row in read_sheet(path, _ANY_ENCODING))
        else:
            is_sheet = find_header(rows, names, {"guess", "examples"})
            is_filled = bool(is_sheet) and any(read_entries(path, _ANY_ENCODING))
    except InputError:
        # Only a person's edits make one of our sheets unreadable.
        is_filled = True
    if is_filled:
        raise InputError("this sheet has been filled in; choose another name for the output", path)
