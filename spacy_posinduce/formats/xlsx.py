"""Excel workbooks, written so that words such as `=A1` and `1/2` stay text."""

import zipfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from ..util.errors import MAX_UNPACKED_BYTES, InputError
from ..util.spelling import normalize
from .atomic import atomic_path
from .text_files import check_file

_TEXT_FORMAT = "@"


def is_xlsx(path: Path) -> bool:
    check_file(path)
    with path.open("rb") as file:
        return file.read(4) == b"PK\x03\x04"


def read_xlsx(path: Path) -> Iterator[tuple[int, list[str]]]:
    """The numbered rows of the first sheet."""
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES // 16:
                raise InputError(f"unpacks to over {MAX_UNPACKED_BYTES >> 34} GiB", path)
        with path.open("rb") as file:
            sheet = load_workbook(file).worksheets[0]
    except (zipfile.BadZipFile, LookupError, OSError, SyntaxError) as error:
        raise InputError(f"is not a readable .xlsx workbook ({error})", path) from None
    for line, row in enumerate(sheet.iter_rows(), 1):
        yield line, [_text_of(cell, path) for cell in row]


def write_xlsx(path: Path, rows: Iterable[Sequence[str]]) -> None:
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    workbook = Workbook()
    sheet = workbook.worksheets[0]
    for line, row in enumerate(rows, 1):
        for column, text in enumerate(row, 1):
            escaped = ILLEGAL_CHARACTERS_RE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)
            cell = sheet.cell(line, column, escaped or None)
            cell.data_type, cell.number_format = "s", _TEXT_FORMAT
            size = sheet.column_dimensions[cell.column_letter]
            size.width = min(max(size.width, len(text) + 2, 16), 80)
    sheet.freeze_panes = "A2"
    with atomic_path(path) as draft:
        workbook.save(draft)


def _text_of(cell: Any, path: Path) -> str:
    from openpyxl.utils.escape import unescape

    if cell.value is None:
        return ""
    if cell.data_type in "fdeb":
        kind = {"f": "a formula", "d": "a date", "e": "an error", "b": "a truth value"}
        cause = f"cell {cell.coordinate} has become {kind[cell.data_type]} ({cell.value})"
        raise InputError(f"{cause}; format it as text and type it again", path, cell.row)
    return normalize(unescape(str(cell.value))).replace("\n", " ").replace("\t", " ")
