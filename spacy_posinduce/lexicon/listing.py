"""Which of a word's likely readings its entry should list."""

from collections import Counter
from typing import TypeVar

import numpy as np

from ..formats import notation
from .ranking import Ranked

# An attribute raises expected F1 when its chance is over about half that F1.
THRESHOLD = 0.48

Shares = TypeVar("Shares", float, np.ndarray)


def in_two_uses(shares: Shares) -> Shares:
    """The chance that two uses of a word show what this share of its uses has."""
    return 1 - (1 - shares) ** 2


def worth_listing(scores: Ranked, inventory: list[str]) -> Ranked:
    """The best reading, and each other whose new attributes are likely enough."""
    shares: Counter[str] = Counter()
    for i, chance in scores:
        for attribute in notation.parse(inventory[i]):
            shares[attribute] += chance  # type: ignore[assignment]
    listed, covered = list[tuple[int, float]](), set[str]()
    for i, chance in scores:
        added = [a for a in notation.parse(inventory[i]) if a not in covered]
        if not listed or sum(in_two_uses(shares[a]) - THRESHOLD for a in added) > 0:
            listed.append((i, chance))
            covered.update(added)
    return listed
