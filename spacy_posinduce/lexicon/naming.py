"""Naming an induced class after the seed words in it."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from ..formats import notation
from ..formats.notation import word_class
from .lexicon import Lexicon


def commonest_label(words: Iterable[str], seed: Lexicon, features: Iterable[str]) -> str:
    """The commonest values of `features` among the words' readings; empty if the seed has none."""
    wanted, votes = set(features), Counter[str]()
    for word in words:
        for reading in seed.readings(word):
            kept = [
                a for a in notation.parse(reading.attributes) if notation.feature_of(a) in wanted
            ]
            votes[notation.render(kept)] += reading.confidence  # type: ignore[assignment]
    del votes[""]
    return max(sorted(votes), key=votes.__getitem__, default="")


def naming_features(seed: Lexicon) -> list[str]:
    """A class is named by its tags; by whole readings only where the seed has no tags."""
    present = set(map(notation.feature_of, seed.attribute_names))
    return sorted(present & {"POS", "TAG"} or present)


def best_tags(seed: Lexicon) -> dict[str, str]:
    """The part of speech, or failing that the tag, of each word's best reading. Commonest first."""
    best = seed.listed.ids[seed.listed.offsets[:-1]].tolist()
    order = np.argsort(-seed.uses, kind="stable").tolist()
    return {seed.words[row]: word_class(seed.inventory[best[row]]) for row in order}
