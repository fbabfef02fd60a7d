"""The listed words that share a new word's stem. They usually share its part of speech too."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence

import numpy as np

from ...formats.notation import word_class
from ...util.spelling import lower, shared_start
from ..ranking import Ranked

_SHORTEST_STEM = 5
# So many words are looked at on each side of the new word's place in the alphabet.
_REACH = 3
# Below 1, since the relatives partly repeat the evidence of the affixes.
_POWER = 0.75
_FLOOR = 0.1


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
