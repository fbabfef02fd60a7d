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
    """Return the chance that one or both of two uses have an attribute, given its share of uses."""
    return 1 - (1 - shares) ** 2


def worth_listing(scores: Ranked, inventory: list[str]) -> Ranked:
    """Choose which scored readings to list: the best, and any that add likely enough attributes."""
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
