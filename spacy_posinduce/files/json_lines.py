"""JSON Lines: a record a line."""

import json
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from ..util.errors import InputError
from .decoding import read_lines

_DOCUMENT = re.compile(r'\s*(\[\s*)?\{\s*"[^"]*"\s*:|\s*\[\s*"[^"]*"\s*,\s*"')


def refuse_json_document(start: list[str], path: Path) -> None:
    """For a file whose first line is no record."""
    if _DOCUMENT.match("\n".join(start[:20])):
        raise InputError("is JSON of a kind that is not read; JSON Lines has a record a line", path)


def parse_json_line(line: str) -> Any:
    """None if the line is not JSON."""
    try:
        return json.loads(line)
    except (ValueError, RecursionError):
        return None


def read_json_lines(path: Path, encoding: str | None = None) -> Iterator[tuple[int, Any]]:
    return parse_json_lines(read_lines(path, encoding), path)


def parse_json_lines(lines: Iterable[str], path: Path) -> Iterator[tuple[int, Any]]:
    for number, line in enumerate(lines, 1):
        if line.strip():
            try:
                record = json.loads(line)
            except (ValueError, RecursionError) as error:
                raise InputError(f"is not valid JSON ({error})", path, number) from None
            yield number, record
