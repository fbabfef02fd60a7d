"""Running the Ising model, and choosing its features and projection on held-out words."""

import logging
from typing import NamedTuple

import numpy as np

from ..graph import HeldOut, Seed, f1
from .edge_features import KINDS, EdgeFeatures
from .model import estimate_weights, project, propagate_attributes

log = logging.getLogger(__name__)

_THRESHOLDS = (0.0, -0.15, -0.3, -0.45)
_HELD_BACK_SHARE = 0.2
_LEAST_HELD_OUT = 10


class Choice(NamedTuple):
    """The Ising model's settings: its kinds of edge feature, and how attributes are decided."""

    kinds: tuple[str, ...] = ("cluster", "suffix", "transformation")
    projected: bool = True
    threshold: float = -0.15


def run_ising(
    features: EdgeFeatures, seed: Seed, kinds: tuple[str, ...], random_seed: int
) -> tuple[np.ndarray, np.ndarray]:
    """Train and propagate with these kinds of edge feature.

    Return the features' weights, and every word's attributes from -1 to 1.
    """
    chosen, gold = features.only(kinds), _signs(seed.paradigms)
    weights = estimate_weights(chosen, seed.rows, gold, seed.weights, random_seed)
    return weights, propagate_attributes(chosen, weights, seed.rows, gold)


def decide_attributes(attributes: np.ndarray, seed: Seed, choice: Choice) -> np.ndarray:
    """Turn attribute strengths into yes or no, by a threshold or by the nearest seed paradigm.

    A strength of exactly zero means that no message arrived. A word with only zeros gets nothing.
    """
    if not choice.projected:
        return (attributes > choice.threshold) & (attributes != 0)
    paradigms = np.unique(seed.paradigms, axis=0)
    nearest = project(attributes - np.float32(choice.threshold), _signs(paradigms))
    return paradigms[nearest] & attributes.any(axis=1, keepdims=True)


def hold_back(seed: Seed, random_seed: int) -> tuple[Seed, HeldOut]:
    """Split the seed at random into four fifths to train on and a fifth to tune on."""
    order = np.random.default_rng(random_seed).permutation(len(seed))
    held, kept = np.split(order, [int(_HELD_BACK_SHARE * len(seed))])
    return seed.take(kept), HeldOut(seed.rows[held], seed.paradigms[held], seed.weights[held])


def choose(features: EdgeFeatures, seed: Seed, held_out: HeldOut, random_seed: int) -> Choice:
    """Choose the edge features, projection and threshold with the best F1 on held-out words.

    It starts with all kinds of edge feature, and drops one at a time for as long as F1 rises.
    """
    if len(held_out.rows) < _LEAST_HELD_OUT:
        return Choice()

    def best_with(kinds: tuple[str, ...]) -> tuple[float, Choice]:
        attributes = run_ising(features, seed, kinds, random_seed)[1][held_out.rows]
        choices = [Choice(kinds, projected, t) for projected in (False, True) for t in _THRESHOLDS]
        best = max((f1(decide_attributes(attributes, seed, c), held_out), c) for c in choices)
        log.info("Held-out F1 %.1f with %s", 100 * best[0], ", ".join(kinds))
        return best

    score, choice = best_with(KINDS)
    while len(choice.kinds) > 1:
        fewer = [tuple(k for k in choice.kinds if k != dropped) for dropped in choice.kinds]
        rival_score, rival = max(map(best_with, fewer))
        if rival_score <= score:
            break
        score, choice = rival_score, rival
    return choice


def _signs(present: np.ndarray) -> np.ndarray:
    """Convert True to 1 and False to -1."""
    return np.where(present, np.float32(1), np.float32(-1))
