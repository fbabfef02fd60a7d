"""Matching the tokens of one line with those of the line above it."""

import re
from collections.abc import Callable, Sequence
from difflib import SequenceMatcher
from itertools import accumulate
from typing import NamedTuple

from ...util.spelling import is_wordlike, lower, normalize

Groups = list[list[int]]  # for each token above, the places of the tokens that stand under it

# Toolbox counts columns in characters, or in older files in bytes.
Measure = Callable[[str], int]
MEASURES: Sequence[Measure] = (
    lambda text: len(normalize(text)),
    lambda text: len(text.encode()),
    lambda text: len(normalize(text).encode()),
)
_MARKS = ("-", "=", "~")
# So many words of the text may go with so many analysed words, and at this cost in letters.
_STEPS = {(1, 1): 0.0, (1, 0): 0.1, (0, 1): 0.1, (1, 2): 1.5, (1, 3): 3.0, (2, 1): 1.5}
_MOST_PAIRS, _MOST_LETTERS = 10_000, 60


class Line(NamedTuple):
    """A line's tokens, and its number in the file."""

    tokens: list[str]
    number: int = 0
    spaced: str = ""  # the line as it was saved, if it may be set in columns

    def starts(self, measure: Measure) -> list[int]:
        """Return the column in which each token starts."""
        return list(accumulate(map(measure, re.split(r"(\S+)", self.spaced))))[:-1:2]


def group_by_marks(tokens: Sequence[str], lone_marks_join: bool = False) -> Groups:
    """Gather tokens into words: `ev -ler` is one, and with `lone_marks_join` so is `ev - ler`."""
    groups: Groups = []
    is_open = False
    for i, token in enumerate(tokens):
        may_join = lone_marks_join or token.strip("".join(_MARKS))
        if groups and (is_open or (may_join and token.startswith(_MARKS))):
            groups[-1].append(i)
        else:
            groups.append([i])
        is_open = bool(may_join) and token.endswith(_MARKS)
    return groups


def by_count(above: Sequence[str], groups: Groups) -> Groups | None:
    """Give each token above one group, leaving out its punctuation if there are too few."""
    if len(above) == len(groups):
        return groups
    if sum(map(is_wordlike, above)) != len(groups):
        return None
    rest = iter(groups)
    return [next(rest) if is_wordlike(token) else [] for token in above]


def by_columns(above: Line, below: Line, measures: Sequence[Measure] = MEASURES) -> Groups | None:
    """Group tokens by what they stand under, if the first of each group is just in its column."""
    for measure in measures if above.spaced and below.spaced else ():
        upper, under = above.starts(measure), below.starts(measure)
        groups: Groups = [[] for _ in upper]
        column = 0
        for i, start in enumerate(under):
            while column + 1 < len(upper) and upper[column + 1] <= start:
                column += 1
            if not groups or (not groups[column] and upper[column] != start):
                break
            groups[column].append(i)
        else:
            return groups
    return None


def by_likeness(words: Sequence[str], analysed: Sequence[str]) -> list[tuple[range, range]] | None:
    """Pair runs of a text's words with runs of its analysed words, by their letters.

    Either run may be empty. Return None for lines so long that the search would be slow.
    """
    if len(words) * len(analysed) > _MOST_PAIRS:
        return None
    above, below = (list(map(_letters, tokens)) for tokens in (words, analysed))
    best: dict[tuple[int, int], tuple[float, int, int]] = {(0, 0): (0, 0, 0)}
    for i in range(len(above) + 1):
        for j in range(not i, len(below) + 1):
            best[i, j] = min(
                (best[i - a, j - b][0] + cost + _distance(above[i - a : i], below[j - b : j]), a, b)
                for (a, b), cost in _STEPS.items()
                if a <= i and b <= j
            )
    pairs, i, j = [], len(above), len(below)
    while i or j:
        _, a, b = best[i, j]
        pairs.append((range(i - a, i), range(j - b, j)))
        i, j = i - a, j - b
    return pairs[::-1]


def _letters(token: str) -> str:
    return ("".join(filter(str.isalnum, lower(token))) or token)[:_MOST_LETTERS]


def _distance(first: list[str], second: list[str]) -> int:
    """Count the letters that two runs of words do not share."""
    a, b = "".join(first), "".join(second)
    shared = sum(block.size for block in SequenceMatcher(None, a, b, False).get_matching_blocks())
    return len(a) + len(b) - 2 * shared
