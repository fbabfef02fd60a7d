"""Plain text that was wrapped at a margin, as in e-books, e-mail and text copied from a PDF."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

import regex

_WIDTHS = range(40, 131)
# Lines that were set in a proportional font differ by this share in their number of letters.
_RAGGEDNESS = 0.2
_LEAST_FULL_LINES = 3
_LEAST_FULL_SHARE = 0.7
_MOST_CAPITALS = 0.8
_MOST_LINES_A_PARAGRAPH = 10_000
_STOP = r"\p{Sentence_Terminal}[\p{Pe}\p{Quotation_Mark}]*"
_LAST_STOP, _INNER_STOP = regex.compile(_STOP + "$"), regex.compile(_STOP + " +\\S")


def wrapped_width(start: list[str]) -> int | None:
    """Return the width at which these lines were wrapped, or None if they do not seem to be.

    In wrapped text most lines reach the margin, and sentences end inside lines.
    """
    lines = [line.rstrip() for line in start]
    lengths = sorted(filter(None, map(len, lines)))
    if not lengths or (width := lengths[int(0.95 * len(lengths))]) not in _WIDTHS:
        return None
    pairs = [pair for pair in pairwise(lines) if all(pair)]
    full = [line for line, following in pairs if _runs_on(line, following, width)]
    if len(full) < max(_LEAST_FULL_LINES, _LEAST_FULL_SHARE * len(pairs)):
        return None
    # Headlines, verse and titles open every line with a capital, and a margin falls anywhere.
    capitals = sum(following.lstrip()[:1].isupper() for _, following in pairs)
    if capitals > _MOST_CAPITALS * len(pairs):
        return None
    last, inner = (sum(map(bool, map(stop.search, full))) for stop in (_LAST_STOP, _INNER_STOP))
    return width if inner > last and 3 * last < len(full) < 10 * inner else None


def paragraphs(lines: Iterable[str], width: int) -> Iterator[str]:
    """Join lines wrapped at `width` into paragraphs, each ending at a blank or short line."""
    gathered: list[str] = []
    for line in map(str.rstrip, lines):
        is_long = len(gathered) >= _MOST_LINES_A_PARAGRAPH
        if gathered and (is_long or not line or not _runs_on(gathered[-1], line, width)):
            yield " ".join(map(str.lstrip, gathered))
            gathered = []
        if line:
            gathered.append(line)
    if gathered:
        yield " ".join(map(str.lstrip, gathered))


def _runs_on(line: str, following: str, width: int) -> bool:
    """Return whether a line ends only because the next line's first word would not have fitted."""
    needed = len(line) + 1 + len(following.split(maxsplit=1)[0])
    return needed > (1 - _RAGGEDNESS) * width and len(line) < (1 + _RAGGEDNESS) * width
