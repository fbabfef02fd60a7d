"""Text that comes a row a line with an ID: JSON Lines, and numbered lines."""

import re
from collections.abc import Iterable, Iterator

from ...files.decoding import plain_suffix
from ...files.json_lines import parse_json_line, parse_json_lines
from ...util.errors import InputError
from ...util.spelling import normalize
from ..start import Start
from .text_column import find_column

_NUMBERED = re.compile(r"(\d+)\t")
_JSON = re.compile(r'\s*(\[\s*)?\{\s*"[^"]*"\s*:|\s*\[\s*"[^"]*"\s*,\s*"')


def is_json(start: Start) -> bool:
    """Return whether a file opens as a JSON object does, or a list of objects or strings."""
    return bool(_JSON.match("\n".join(start.lines[:20])))


def is_json_lines(start: Start) -> bool:
    """Return whether a file's first line is a JSON object, or its ending says JSON Lines."""
    first = next(filter(str.strip, start.lines), "")
    is_record = first.lstrip().startswith("{") and isinstance(parse_json_line(first), dict)
    is_long_record = len(start.lines) == 1 and first.startswith('{"')  # perhaps cut short here
    return is_record or is_long_record or plain_suffix(start.path) in (".jsonl", ".ndjson")


def json_rows(lines: Iterable[str], start: Start) -> Iterator[tuple[str, str]]:
    """Yield each record's `id`, or else its line's number, and its `text`."""
    for number, record in parse_json_lines(lines, start.path):
        fields = record if isinstance(record, dict) else {"text": record}
        given, text = fields.get("id"), fields.get("text")
        if not isinstance(text, str):
            raise InputError('the record has no "text" string', start.path, number)
        if re.search("[\0\ud800-\udfff]", text):
            raise InputError("the text holds a NUL or half of a surrogate pair", start.path, number)
        text = normalize(text.replace("\ufeff", "")).replace("\r", "\n")
        yield str(number if given is None else given), text


def is_numbered(start: Start) -> bool:
    """Return whether the lines open with numbers that count up from 0 or 1, and a tab.

    The Leipzig corpora count their sentences so, and years and quantities do not. A table with a
    header or further columns does not count.
    """
    lines = [line for line in start.lines[:200] if line.strip()]
    numbers = [int(found[1][:20]) for line in lines if (found := _NUMBERED.match(line))]
    if len(numbers) < max(2, len(lines) - 1):  # one line may be a title
        return False
    if (column := find_column(start)) and (column.header or column.width > 2):
        return False
    return numbers[0] <= 1 and numbers[1] == numbers[0] + 1 and numbers == sorted(set(numbers))


def numbered_rows(lines: Iterable[str], start: Start) -> Iterator[tuple[str, str]]:
    """Yield each line's number, which is empty if it has none, and the rest of the line."""
    for line in lines:
        found = _NUMBERED.match(line)
        yield (found[1], line[found.end() :]) if found else ("", line)
