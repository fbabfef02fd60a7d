"""Priors for parts of speech that hold in any language, and that a small seed cannot teach."""

import numpy as np

from ..graph import WordGraph

_CLOSED_CLASSES = ["ADP", "AUX", "CCONJ", "CONJ", "DET", "PART", "PRON", "SCONJ"]
_CLOSED_PENALTY = 1.6
# A word this common, in 100,000 tokens, takes about a fifth of that penalty, and the rarest all.
_COMMON_RATE = 30
_CAPITAL_WEIGHT = 0.9
_SHAPE_WEIGHT = 2.2


def priors(graph: WordGraph, types: np.ndarray, tags: list[str]) -> np.ndarray:
    """Return terms to add to the logits, as words by tags, from each word's rarity and shape.

    `types` numbers the words, with one number for "The" and "the".
    """
    counts, shapes = graph.corpus.counts, np.array(graph.shapes)
    rate = np.bincount(types, counts)[types] * 1e5 / counts.sum()
    rarity = np.log1p(_COMMON_RATE / rate.clip(min=1)) / np.log1p(_COMMON_RATE)
    is_lower = shapes == "lower"
    is_name = np.isin(shapes, ["title", "upper"]) & (np.bincount(types, is_lower)[types] == 0)
    terms = [
        (-_CLOSED_PENALTY * rarity, _CLOSED_CLASSES),
        (_CAPITAL_WEIGHT * np.select([is_name, is_lower], [1, -1]), ["PROPN"]),
        (_SHAPE_WEIGHT * (shapes == "number"), ["NUM"]),
        (_SHAPE_WEIGHT * np.where(shapes == "punctuation", 1, -1), ["PUNCT"]),
    ]
    by_word = np.stack([values for values, _ in terms], axis=1).astype(np.float32)
    return by_word @ np.array([np.isin(tags, wanted) for _, wanted in terms], np.float32)
