"""JSON Lines: a record a line."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..util.errors import InputError
from .text_files import read_lines


def parse_record(line: str) -> Any:
    """None if the line is not JSON."""
    try:
        return json.loads(line)
    except (ValueError, RecursionError):
        return None


def read_records(path: Path, encoding: str | None = None) -> Iterator[tuple[int, Any]]:
    for number, line in enumerate(read_lines(path, encoding), 1):
        if line.strip():
            try:
                record = json.loads(line)
            except (ValueError, RecursionError) as error:
                raise InputError(f"is not valid JSON ({error})", path, number) from None
            yield number, record
