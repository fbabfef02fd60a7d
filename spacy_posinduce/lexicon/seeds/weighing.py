"""Weighing a large dictionary against a sheet or sentences, by what each can know.

A dictionary knows what a word can be, but not what it usually is, nor that it is nothing else. So
beside a person's labels, its confidences for a word add up to less than one. That mark survives in
any file that the merged seed is saved to.
"""

from collections import defaultdict

import numpy as np

from ...formats.notation import word_class
from ...formats.seeds.entries import Entry
from ..lexicon import SEED, Lexicon

# A list with no counts is a dictionary if it has this many words, and so many times the others'.
_LEAST_WORDS, _LEAST_RATIO = 1000, 3
# Fewer labelled words than this cannot teach the parts of speech by themselves.
LEAST_OWN_WORDS = 50
_DICTIONARY_TOTAL = 0.9
# What a dictionary's further part of speech gets, beside all those that a person gave.
_FURTHER_SHARE = 0.05
# People list a word's usual part of speech first.
_LATER_SHARE = 0.7


def find_dictionaries(lexicons: list[Lexicon]) -> list[bool]:
    """Mark the seeds that are large and have no counts, if the others are enough to learn from."""
    may_be = [
        len(one) >= _LEAST_WORDS and not one.counts.any() and (one.sources == SEED).all()
        for one in lexicons
    ]
    own = {w for one, is_large in zip(lexicons, may_be, strict=True) if not is_large for w in one}
    has_enough = len(own) >= LEAST_OWN_WORDS
    return [
        is_large and has_enough and len(one) > _LEAST_RATIO * len(own)
        for one, is_large in zip(lexicons, may_be, strict=True)
    ]


def weighed(entries: list[Entry], own: list[Entry]) -> list[Entry]:
    """Set the confidences of a word's merged entries, given those that no dictionary gave."""
    if not own:
        return [entry._replace(confidence=_DICTIONARY_TOTAL / len(entries)) for entry in entries]
    uses: defaultdict[str, float] = defaultdict(float)
    for place, entry in enumerate(own):
        uses[word_class(entry.attributes)] += entry.count_ or _LATER_SHARE**place
    total = sum(uses.values())
    classes = [word_class(entry.attributes) for entry in entries]
    sizes = [max(entry.count_, 1) for entry in entries]
    # A class's likeliest reading gets all its share, so many readings cannot hide a usual class.
    weights = [
        (uses[name] / total or _FURTHER_SHARE)
        * size
        / max(n for other, n in zip(classes, sizes, strict=True) if other == name)
        for name, size in zip(classes, sizes, strict=True)
    ]
    return [e._replace(confidence=w / sum(weights)) for e, w in zip(entries, weights, strict=True)]


def only_in_dictionary(seed: Lexicon) -> np.ndarray:
    """Mark the seed's words that `weighed` found in a dictionary alone; none if they are few."""
    totals = np.bincount(seed.listed.rows, seed.listed.weights, len(seed))
    marks = np.isclose(totals, _DICTIONARY_TOTAL, atol=0.005) & (seed.uses == 0)
    return marks & (LEAST_OWN_WORDS <= (~marks).sum() < len(seed) / 2)
