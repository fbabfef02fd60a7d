"""Readings that no seed word has, by analogy with those that some have.

If the seed has a noun in the singular inessive, and any two readings that differ only as singular
and plural, then a noun may be plural inessive too.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import permutations

from ...formats import notation

_NOT_INFLECTION = ("POS", "TAG", notation.CLASS)
# Composed readings that rank below this are hardly ever chosen.
_MOST_READINGS = 300


def compose_readings(inventory: Sequence[str]) -> list[str]:
    """Make new readings by changing one feature of those in `inventory`, best supported first."""
    # A fine tag may spell out the features, so it would not hold of the new reading.
    readings = [r.split("|") for r in inventory if not notation.values(r, "TAG")]
    alternatives, attested = _alternatives(readings), Counter[str]()
    for features in readings:
        for i, old in enumerate(features):
            for new, pairs in alternatives[old].items():
                attested["|".join([*features[:i], new, *features[i + 1 :]])] += pairs
    known = set(inventory)
    composed = [reading for reading, _ in attested.most_common() if reading not in known]
    return composed[:_MOST_READINGS]


def _alternatives(readings: list[list[str]]) -> defaultdict[str, Counter[str]]:
    """Count, for each feature value, the pairs of readings that differ only in replacing it.

    `result["Number=Sing"]["Number=Plur"]` is how many pairs differ as singular and plural alone.
    """
    paradigms = defaultdict(list)
    for features in readings:
        for i, feature in enumerate(features):
            if (name := notation.feature_of(feature)) not in _NOT_INFLECTION:
                paradigms[name, "|".join(features[:i] + features[i + 1 :])].append(feature)
    alternatives: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for values in paradigms.values():
        for old, new in permutations(values, 2):
            alternatives[old][new] += 1
    return alternatives
