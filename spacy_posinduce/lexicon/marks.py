"""Readings for punctuation and digits, where the seed shows none, as a dictionary does not."""

import numpy as np

from ..formats import notation
from ..util.spelling import shape
from .lexicon import Lexicon
from .ranking import Ranking

_BY_SHAPE = {"punctuation": "POS=PUNCT", "number": "POS=NUM"}


def readings_by_shape(words: list[str], seed: Lexicon) -> dict[int, str]:
    """Return the reading of each mark and number among the words, by its row.

    There are none if the seed has punctuation to learn from, or lacks UD's parts of speech. A seed
    that lists numbers in digits decides those too.
    """
    has_ud = any(f"POS={tag}" in seed.attribute_names for tag in notation.UD_TAGS)
    if not has_ud or "POS=PUNCT" in seed.attribute_names:
        return {}
    wanted = dict(_BY_SHAPE)
    if any(shape(word) == "number" for word in seed):
        del wanted["number"]
    shapes = ((row, shape(word)) for row, word in enumerate(words) if not word.isalpha())
    return {row: wanted[kind] for row, kind in shapes if kind in wanted}


def overruled(ranking: Ranking, readings: dict[int, str], inventory: list[str]) -> Ranking:
    """Return the ranking with these rows given just one reading each, out of `inventory`."""
    ids = {reading: inventory.index(reading) for reading in set(readings.values())}
    certain = Ranking.from_rows([[(ids[reading], 1.0)] for reading in readings.values()])
    order = np.arange(len(ranking))
    order[list(readings)] = len(ranking) + np.arange(len(readings))
    return ranking.followed_by(certain).take(order)
