"""JSON Lines: a record a line."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from ..util.errors import InputError


def parse_json_line(line: str) -> Any:
    """Return the JSON value on a line, or None if the line is not JSON."""
    try:
        return json.loads(line)
    except (ValueError, RecursionError):
        return None


def parse_json_lines(lines: Iterable[str], path: Path) -> Iterator[tuple[int, Any]]:
    """Yield the number and JSON value of each line that is not blank. `path` is for errors."""
    for number, line in enumerate(lines, 1):
        if line.strip():
            try:
                record = json.loads(line)
            except (ValueError, RecursionError) as error:
                raise InputError(f"is not valid JSON ({error})", path, number) from None
            yield number, record
