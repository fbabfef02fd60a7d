"""Readings for words that the text never held, from their shape, affixes, case and relatives.

Relatives are listed words that share the stem. They usually share the part of speech too.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...files.native import Parts, require
from ...formats.notation import word_class
from ...util.caches import Memo
from ...util.spelling import lower, shape, shared_start
from ..ranking import Ranked, Ranking

LONGEST_ENDING = 6
LONGEST_BEGINNING = 4
MOST_READINGS = 6
# Below 1, since a word's beginning partly repeats the evidence of its ending.
_BEGINNING_POWER = 0.5
_UNLISTED_SHARE = 0.02
# How far a known spelling in another case outweighs the ending. A capital may mark a name.
_CASE_TRUST = {"title": 0.7, "upper": 0.8}
_OTHER_CASE_TRUST = 0.4

AffixKey = Callable[[str, str, int], str]
_SHORTEST_STEM = 5
# So many words are looked at on each side of the new word's place in the alphabet.
_REACH = 3
# Below 1, since the relatives partly repeat the evidence of the affixes.
_POWER = 0.75
_FLOOR = 0.1


def ending_key(kind: str, letters: str, length: int) -> str:
    """Return the table key for the last `length` letters of a word whose shape is `kind`."""
    return f"{kind} {letters[len(letters) - length :]}"


def beginning_key(kind: str, letters: str, length: int) -> str:
    """Return the table key for the first `length` letters of a word whose shape is `kind`."""
    return f"{kind}>{letters[:length]}"


@dataclass(frozen=True)
class Guesser:
    """A table of affixes, with a row of `ranking` for the likely readings of each."""

    endings: list[str]  # and beginnings, from version 2 of the format on
    ranking: Ranking
    order: np.ndarray | None = None  # the lexicon's rows alphabetically, from version 3 on

    @classmethod
    def from_parts(cls, parts: Parts, n_words: int, n_readings: int) -> "Guesser":
        endings, order = parts["endings"], parts.get("alphabetical")
        if order is not None:
            require(order.shape == (n_words,) and order.dtype == np.int32, "order")
            require(((order >= 0) & (order < n_words)).all(), "order")
        return cls(endings, Ranking.from_parts(parts, "guesses", len(endings), n_readings), order)

    def to_parts(self) -> Parts:
        parts = {"endings": self.endings, **self.ranking.to_parts("guesses")}
        return parts if self.order is None else parts | {"alphabetical": self.order}

    @cached_property
    def _index(self) -> dict[str, int]:
        return {ending: row for row, ending in enumerate(self.endings)}

    @cached_property
    def _shares(self) -> Memo[int, dict[int, float]]:
        return Memo(self._shares_in)

    def _shares_in(self, row: int) -> dict[int, float]:
        return dict(self.ranking[row])

    def longest_ending(self, word: str) -> str:
        """Return the key of the longest ending of the word that the table has for its shape.

        For a shape never met, return the empty ending of lower-case words, or else the first key.
        """
        row = self._longest(ending_key, LONGEST_ENDING, shape(word), lower(word))
        return self.endings[self._index.get("lower ", 0) if row is None else row]

    def guess(self, word: str, other_case: Ranked) -> Ranked:
        """Rank a word's readings by its affixes, mixed with the readings of its `other_case`."""
        by_ending = self._with_beginning(word, self.ranking[self._index[self.longest_ending(word)]])
        if not other_case:
            return by_ending
        trust = _CASE_TRUST.get(shape(word), _OTHER_CASE_TRUST)
        mixed = Counter({reading: trust * p for reading, p in other_case})
        mixed.update({reading: (1 - trust) * p for reading, p in by_ending})
        return list(mixed.most_common(MOST_READINGS))

    def _longest(self, key: AffixKey, most: int, kind: str, letters: str) -> int | None:
        """Return the row of the word's longest known affix of up to `most` letters, or None."""
        for length in range(min(len(letters), most), -1, -1):
            if (row := self._index.get(key(kind, letters, length))) is not None:
                return row
        return None

    def _with_beginning(self, word: str, by_ending: Ranked) -> Ranked:
        """Reweight the ending's readings by how much likelier the word's beginning makes each."""
        kind = shape(word)
        row = self._longest(beginning_key, LONGEST_BEGINNING, kind, lower(word))
        shape_row = self._index.get(beginning_key(kind, "", 0))
        if row is None or shape_row is None or row == shape_row:
            return by_ending
        usual, found = self._shares[shape_row], self._shares[row]

        def gain(reading: int) -> float:
            after, before = (table.get(reading, 0) + _UNLISTED_SHARE for table in (found, usual))
            return (after / before) ** _BEGINNING_POWER

        return reweighted(by_ending, [gain(reading) for reading, _ in by_ending])


def alphabetical_order(words: list[str]) -> np.ndarray:
    """Return the words' indices, sorted by their lower-case spellings."""
    lowered = list(map(lower, words))
    return np.array(sorted(range(len(words)), key=lowered.__getitem__), np.int32)


def find_relatives(word: str, words: list[str], order: np.ndarray) -> list[int]:
    """Return the rows of a few words that share the longest prefix, of 5 or more, with this one.

    `order` is the rows of `words` in alphabetical order.
    """
    letters = lower(word)
    if len(letters) < _SHORTEST_STEM:
        return []
    place = bisect_left(memoryview(order), letters, key=lambda row: lower(words[row]))  # type: ignore[arg-type]
    near = order[max(place - _REACH, 0) : place + _REACH].tolist()
    shared = {row: shared_start(letters, lower(words[row])) for row in near}
    longest = max(_SHORTEST_STEM, *shared.values())
    return [row for row in near if shared[row] == longest]


def weigh_by_relatives(scores: Ranked, relatives: Sequence[Ranked], inventory: list[str]) -> Ranked:
    """Reweight a word's scores in favour of the parts of speech that its relatives have."""
    if not relatives:
        return scores
    shares: Counter[str] = Counter()
    for i, chance in (pair for own in relatives for pair in own):
        shares[word_class(inventory[i])] += chance / len(relatives)  # type: ignore[assignment]
    gains = [(shares[word_class(inventory[i])] + _FLOOR) ** _POWER for i, _ in scores]
    return reweighted(scores, gains)


def reweighted(scores: Ranked, gains: Sequence[float]) -> Ranked:
    """Multiply each score by its gain, rescale them to their old total, and sort best first."""
    weights = [(i, p * gain) for (i, p), gain in zip(scores, gains, strict=True)]
    scale = sum(p for _, p in scores) / (sum(w for _, w in weights) or 1)
    return sorted(((i, w * scale) for i, w in weights), key=lambda pair: -pair[1])
