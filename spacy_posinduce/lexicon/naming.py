"""Naming an induced class after the seed words in it."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from ..formats import notation
from .lexicon import Lexicon


def commonest_label(words: Iterable[str], seed: Lexicon, features: Iterable[str]) -> str:
    """Return the commonest values of `features` in the words' seed readings; empty if none."""
    wanted, votes = set(features), Counter[str]()
    for word in words:
        for reading in seed.readings(word):
            attributes = notation.parse(reading.attributes)
            kept = [a for a in attributes if notation.feature_of(a) in wanted]
            votes[notation.render(kept)] += reading.confidence  # type: ignore[assignment]
    del votes[""]
    return max(sorted(votes), key=votes.__getitem__, default="")


def naming_features(seed: Lexicon) -> list[str]:
    """Return the features to name classes by: the seed's POS and TAG, or else all its features."""
    present = set(map(notation.feature_of, seed.attribute_names))
    return sorted(present & {"POS", "TAG"} or present)


def best_tags(seed: Lexicon) -> dict[str, str]:
    """Map each word to its best reading's part of speech or fine tag, the commonest word first."""
    best = seed.listed.ids[seed.listed.offsets[:-1]].tolist()
    order = np.argsort(-seed.uses, kind="stable").tolist()
    return {seed.words[row]: notation.word_class(seed.inventory[best[row]]) for row in order}
