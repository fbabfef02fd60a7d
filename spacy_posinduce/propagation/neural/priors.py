"""What is known of any language, which a small seed is too small to teach."""

import numpy as np

from ...formats import notation
from ...util.matrices import one_hot
from ..graph import Seed, WordGraph

_CLOSED_CLASSES = frozenset(["ADP", "AUX", "CCONJ", "CONJ", "DET", "PART", "PRON", "SCONJ"])
_CLOSED_PENALTY = 2.0
# A word this common, in 100,000 tokens, takes about a fifth of that penalty, and the rarest all.
_COMMON_RATE = 30
_NAME_BONUS = 1.5
_SHAPE_BONUS = 4.0
_SAME_TYPE_BONUS = 10.0


class Priors:
    """Terms for the logits. `types` gives "The" and "the" one number."""

    def __init__(self, graph: WordGraph, seed: Seed, types: np.ndarray) -> None:
        tags = ["".join(notation.values(reading, "POS")) for reading in seed.inventory]
        counts, shapes = graph.corpus.counts, np.array(graph.shapes)
        rate = np.bincount(types, counts)[types] * 1e5 / counts.sum()
        rarity = np.log1p(_COMMON_RATE / rate.clip(min=1)) / np.log1p(_COMMON_RATE)
        never_lower = np.bincount(types, shapes == "lower")[types] == 0
        terms = [
            (-_CLOSED_PENALTY * rarity, list(_CLOSED_CLASSES)),
            (_NAME_BONUS * (np.isin(shapes, ["title", "upper"]) & never_lower), ["PROPN"]),
            (_SHAPE_BONUS * (shapes == "number"), ["NUM"]),
        ]
        self._by_word = np.stack([values for values, _ in terms], axis=1).astype(np.float32)
        self._by_reading = np.array([np.isin(tags, wanted) for _, wanted in terms], np.float32)
        self._types = one_hot(types, types.max() + 1)
        self._own = one_hot(seed.rows, len(types)).T.tocsr() @ seed.shares
        self._by_type = self._types.T @ self._own

    def logits(self, rows: np.ndarray) -> np.ndarray:
        """Rows by readings."""
        # A word that only a sentence's first capital sets apart from a seed word is that word.
        is_twins = (self._types[rows] @ self._by_type - self._own[rows]).toarray() > 1e-4
        return self._by_word[rows] @ self._by_reading + np.float32(_SAME_TYPE_BONUS) * is_twins
