"""Readings for words that the text never held, from their shape, ending and case."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from ..formats.native import Parts
from ..util.spelling import lower, shape
from .ranking import Ranked, Ranking

LONGEST_ENDING = 6
MOST_READINGS = 6
# How far a known spelling in another case outweighs the ending. A capital may mark a name.
_CASE_TRUST = {"title": 0.7, "upper": 0.8}
_OTHER_CASE_TRUST = 0.4


def ending_keys(word: str) -> list[str]:
    """The word's shape with ever longer endings, the empty one first."""
    kind, letters = shape(word), lower(word)
    lengths = range(min(len(letters), LONGEST_ENDING) + 1)
    return [f"{kind} {letters[len(letters) - n :]}" for n in lengths]


@dataclass(frozen=True)
class Guesser:
    endings: list[str]
    ranking: Ranking

    @classmethod
    def from_parts(cls, parts: Parts, n_readings: int) -> "Guesser":
        endings = parts["endings"]
        return cls(endings, Ranking.from_parts(parts, "guesses", len(endings), n_readings))

    def to_parts(self) -> Parts:
        return {"endings": self.endings, **self.ranking.to_parts("guesses")}

    @cached_property
    def _index(self) -> dict[str, int]:
        return {ending: row for row, ending in enumerate(self.endings)}

    def longest_ending(self, word: str) -> str:
        """A word of a shape never met is treated as a lower-case one, or as the first there is."""
        return next(
            filter(
                self._index.__contains__, [*reversed(ending_keys(word)), "lower ", self.endings[0]]
            )
        )

    def guess(self, word: str, other_case: Ranked) -> Ranked:
        """Mix the longest known ending's readings with those of the word in another case."""
        by_ending = self.ranking[self._index[self.longest_ending(word)]]
        if not other_case:
            return by_ending
        trust = _CASE_TRUST.get(shape(word), _OTHER_CASE_TRUST)
        mixed = Counter({reading: trust * p for reading, p in other_case})
        mixed.update({reading: (1 - trust) * p for reading, p in by_ending})
        return list(mixed.most_common(MOST_READINGS))
