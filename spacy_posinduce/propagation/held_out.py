"""Labelled words outside the seed, on which a propagator tunes itself."""

from typing import NamedTuple

import numpy as np

from ..lexicon.lexicon import Lexicon
from .graph import WordGraph


class HeldOut(NamedTuple):
    rows: np.ndarray
    paradigms: np.ndarray  # words by attributes
    weights: np.ndarray


def dev_words(dev: Lexicon, seed: Lexicon, graph: WordGraph) -> HeldOut:
    """Return the words of `dev` that the seed lacks, with their graph rows and gold attributes."""
    words = [word for word in dev if word not in seed]
    paradigms = [
        [name in has for name in seed.attribute_names] for has in map(dev.attributes, words)
    ]
    rows = np.array([graph.corpus.index[word] for word in words])
    return HeldOut(rows, np.array(paradigms), np.ones(len(words)))


def f1(found: np.ndarray, gold: HeldOut) -> float:
    """Return the weighted micro-averaged F1 of `found`, a mask of words by attributes."""
    right = gold.weights @ (found & gold.paradigms).sum(axis=1)
    total = gold.weights @ (found.sum(axis=1) + gold.paradigms.sum(axis=1))
    return float(2 * right / (total + 1e-9))
