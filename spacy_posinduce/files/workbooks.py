"""Excel workbooks, written so that words such as `=A1` and `1/2` stay text."""

import io
import re
import warnings
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from ..util.errors import MAX_UNPACKED_BYTES, InputError
from ..util.messages import some
from ..util.spelling import normalize
from .atomic import write_output
from .decoding import check_file

_TEXT_FORMAT = "@"
_MOST_ROWS, _MOST_CHARACTERS = 2**20, 2**15 - 1
# What XML cannot hold is written `_xHHHH_`, and so is the `_` of a word that looks like that.
_NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
# Only those escapes are undone, since openpyxl has already undone some of the underscores.
_ESCAPE = re.compile(r"_x(00[01][0-9A-Fa-f]|005[Ff]|FFF[EF])_")
_NOT_TEXT = {"d": "a date", "e": "an error", "b": "a truth value"}

# A row's number, its cells, and by column why a cell cannot be trusted.
Cells = tuple[int, list[str], dict[int, str]]


def is_xlsx(path: Path) -> bool:
    """Return whether a file is a zip archive, as every .xlsx workbook is."""
    check_file(path)
    with path.open("rb") as file:
        return file.read(4) == b"PK\x03\x04"


def read_xlsx(path: Path, most_rows: int | None = None) -> dict[str, list[Cells]]:
    """Return each tab's rows, or its first ones, by title. A formula gives its saved value."""
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES // 16:
                raise InputError(f"unpacks to over {MAX_UNPACKED_BYTES >> 34} GiB", path)
            _check_members(archive.namelist(), path)
        with path.open("rb") as file, warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles that it drops
            saved, typed = (load_workbook(file, read_only=True, data_only=x) for x in (True, False))
            tabs = zip(saved.worksheets, typed.worksheets, strict=True)
            return {tab.title: list(islice(_read_tab(tab, f), most_rows)) for tab, f in tabs}
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, LookupError, OSError, SyntaxError, ValueError) as error:
        cause = f"is not a readable .xlsx workbook ({error}); unpack it, or save it as one"
        raise InputError(cause, path) from None


def write_xlsx(path: Path, rows: Iterable[Sequence[str]]) -> None:
    """Write rows as a workbook of one tab, with every cell formatted as text."""
    from openpyxl import Workbook

    workbook = Workbook()
    sheet = workbook.worksheets[0]
    for line, row in enumerate(rows, 1):
        if line > _MOST_ROWS:
            raise InputError(f"a workbook holds only {_MOST_ROWS:,} rows; write a text file", path)
        for column, text in enumerate(row, 1):
            if len(text) > _MOST_CHARACTERS:
                raise InputError(f"a cell holds only {_MOST_CHARACTERS:,} characters", path, line)
            escaped = _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)
            cell = sheet.cell(line, column, escaped or None)
            cell.data_type, cell.number_format = "s", _TEXT_FORMAT
            # The column's own format keeps the rows that a person adds as text too.
            whole = sheet.column_dimensions[cell.column_letter]
            whole.number_format = _TEXT_FORMAT
            if len(row) > 1:  # A cell that has its row to itself can spill over.
                whole.width = min(max(whole.width, len(text) + 2, 16), 80)
    sheet.freeze_panes = "A2"
    # A zip file that cannot be finished complains again when it is collected.
    workbook.save(saved := io.BytesIO())
    write_output(path, saved.getvalue())


def _check_members(names: list[str], path: Path) -> None:
    """Raise InputError, saying what a zip is, unless these are the members of a workbook."""
    if not any(name.startswith("xl/") for name in names):
        if {"[Content_Types].xml", "mimetype"} & set(names):
            raise InputError("is an office document; save it as .xlsx or as plain text", path)
        held = some([name for name in names if not name.endswith("/")]) or "nothing"
        raise InputError(f"is a zip archive of {held}; unpack it and give the folder", path)


def _read_tab(saved: Any, typed: Any) -> Iterator[Cells]:
    """Yield a tab's rows. `saved` is the tab loaded for its values, `typed` for its formulas."""
    # One formatted cell in the last row makes a tab claim a million full rows.
    saved.reset_dimensions()
    typed.reset_dimensions()
    for line, (row, formulas) in enumerate(zip(saved.rows, typed.rows, strict=True), 1):
        if row:
            found = enumerate(map(_fault_of, row, formulas))
            yield line, list(map(_text_of, row, formulas)), {i: why for i, why in found if why}


def _text_of(saved: Any, typed: Any) -> str:
    """Return a cell's value as one line of NFC text, or its formula if no value was saved."""
    value = typed.value if _lacks_value(saved, typed) else saved.value
    text = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), "" if value is None else str(value))
    return re.sub("[\t\r\n]", " ", normalize(text))


def _fault_of(saved: Any, typed: Any) -> str:
    """Say how a spreadsheet has changed a cell, as into a date. Return "" if it has not."""
    if _lacks_value(saved, typed):
        return f"cell {typed.coordinate} has become a formula ({typed.value}) with no saved value"
    if saved.value is not None and saved.data_type in _NOT_TEXT:
        return f"cell {saved.coordinate} has become {_NOT_TEXT[saved.data_type]} ({saved.value})"
    return ""


def _lacks_value(saved: Any, typed: Any) -> bool:
    """Return whether a cell is a formula whose result was not saved."""
    return typed.data_type == "f" and saved.value is None and saved.data_type != "str"
