"""A log-linear model that chooses among candidates.

A candidate has measures, and keys such as its glosses. Each key has a weight in each context, such
as the next word. Those weights are found by hashing the two together.
"""

import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..util.matrices import softmax

_SLOTS = 2**22
_ITERATIONS = 50
_MEASURE_PENALTY, _KEY_PENALTY = 1.0, 3.0


class Choice(NamedTuple):
    """The candidates for one decision."""

    measures: np.ndarray  # candidates by measures
    has_keys: np.ndarray  # candidates by keys
    keys: np.ndarray  # their hashes
    contexts: np.ndarray  # hashes

    def slots(self) -> np.ndarray:
        """Return the place of the weight of each key in each context."""
        return (self.keys[:, None] * self.contexts >> np.uint64(32)).astype(np.int32) & (_SLOTS - 1)


def hashes(names: Iterable[str]) -> np.ndarray:
    return np.fromiter(map(_hash, names), np.uint64)


@lru_cache(maxsize=2**16)
def _hash(name: str) -> int:
    """Hash a name to an odd number of 64 bits, which is the same in every process."""
    data = name.encode(errors="replace")
    return (zlib.crc32(data) * 0x9E3779B97F4A7C15 + zlib.adler32(data)) % 2**64 | 1


def key_table(candidates: Sequence[Sequence[str]]) -> tuple[np.ndarray, np.ndarray]:
    """Return which candidate has which key, and the keys' hashes. One that all have is left out."""
    shared = set(candidates[0]).intersection(*candidates)
    places = dict.fromkeys(key for keys in candidates for key in keys if key not in shared)
    table = [[key in keys for key in places] for keys in candidates]
    return np.array(table, np.float32).reshape(len(candidates), -1), hashes(places)


@dataclass
class Ranker:
    weights: np.ndarray  # of the measures
    key_weights: np.ndarray

    @classmethod
    def untrained(cls, weights: Sequence[float]) -> "Ranker":
        return cls(np.array(weights, np.float32), np.zeros(_SLOTS, np.float32))

    def chances(self, choice: Choice) -> np.ndarray:
        """Return each candidate's chance of being the right one."""
        return softmax(choice.measures @ self.weights + self.context_scores(choice))

    def context_scores(self, choice: Choice) -> np.ndarray:
        return choice.has_keys @ self.key_weights[choice.slots()].sum(axis=1)

    def fit(self, choices: Sequence[Choice], answers: Sequence[np.ndarray]) -> None:
        """Learn from choices, each with a flag for its right candidates.

        The measures' weights are drawn towards those that they have now, which suit little data.
        """
        from scipy.optimize import minimize

        if not choices:
            return
        problem = _Problem(choices, np.concatenate(answers), self.weights)
        start = np.zeros(len(self.weights) + len(problem.slots))
        options = {"maxiter": _ITERATIONS, "maxcor": 6}
        found = minimize(problem.loss, start, jac=True, method="L-BFGS-B", options=options).x
        self.key_weights[problem.slots] = found[len(self.weights) :] * problem.key_scales
        self.weights += found[: len(self.weights)] * problem.scales


class _Problem:
    """All the choices as matrices. Weights are scaled by their uses, so L-BFGS needs few steps."""

    def __init__(self, choices: Sequence[Choice], is_right: np.ndarray, prior: np.ndarray) -> None:
        self._is_right, self._measures = is_right, np.concatenate([c.measures for c in choices])
        self._sizes = np.array([len(choice.measures) for choice in choices])
        self._starts = np.cumsum(self._sizes) - self._sizes
        self._prior_scores = self._measures @ prior
        self._has_keys = _diagonal([choice.has_keys for choice in choices])
        slots = np.concatenate([choice.slots().ravel() for choice in choices])
        widths = np.repeat([len(c.contexts) for c in choices], [len(c.keys) for c in choices])
        uses = np.bincount(slots, minlength=_SLOTS)
        # A weight that only one choice would use can teach nothing.
        self.slots = np.flatnonzero(uses > 1)
        cells = (
            np.ones(len(slots), np.float32),
            slots,
            np.append(0, np.cumsum(widths)).astype(np.int32),
        )
        self._in_context = sparse.csr_array(cells, shape=(len(widths), _SLOTS))[:, self.slots]
        self.key_scales = (_KEY_PENALTY + uses[self.slots] / 20) ** -0.5
        means = np.add.reduceat(self._measures, self._starts) / self._sizes[:, None]
        spread = ((self._measures - np.repeat(means, self._sizes, 0)) ** 2).sum(axis=0)
        self.scales = (_MEASURE_PENALTY + spread / 50) ** -0.5

    def loss(self, scaled: np.ndarray) -> tuple[float, np.ndarray]:
        """Return the penalised negative log chance of the right candidates, and its gradient."""
        weights = scaled[: len(self.scales)] * self.scales
        key_weights = (scaled[len(self.scales) :] * self.key_scales).astype(np.float32)
        scores = self._prior_scores + self._measures @ weights.astype(np.float32)
        scores = scores + self._has_keys @ (self._in_context @ key_weights)
        of_all, total = self._softmax(scores)
        of_right, right = self._softmax(np.where(self._is_right, scores, -np.inf))
        errors = (of_all - of_right).astype(np.float32)
        penalty = _MEASURE_PENALTY * weights @ weights + _KEY_PENALTY * key_weights @ key_weights
        by_key = self._in_context.T @ (self._has_keys.T @ errors) + _KEY_PENALTY * key_weights
        by_measure = errors @ self._measures + _MEASURE_PENALTY * weights
        gradient = np.concatenate([by_measure * self.scales, by_key * self.key_scales])
        return total - right + float(penalty) / 2, gradient

    def _softmax(self, scores: np.ndarray) -> tuple[np.ndarray, float]:
        """Return the chances within each choice, and the sum of the logs of the normalisers."""
        tops = np.maximum.reduceat(scores, self._starts).astype(np.float64)
        powers = np.exp(scores - np.repeat(tops, self._sizes))
        sums = np.add.reduceat(powers, self._starts)
        return powers / np.repeat(sums, self._sizes), float((tops + np.log(sums)).sum())


def _diagonal(blocks: Sequence[np.ndarray]) -> sparse.csr_array:
    """Set blocks of ones and zeros corner to corner. scipy's `block_diag` is slow for so many."""
    shapes = np.array([block.shape for block in blocks])
    corners = np.cumsum(shapes, axis=0) - shapes
    cells = [np.argwhere(block) + corner for block, corner in zip(blocks, corners, strict=True)]
    rows, columns = np.concatenate(cells).T
    shape = tuple(shapes.sum(axis=0))
    return sparse.csr_array((np.ones(len(rows), np.float32), (rows, columns)), shape=shape)
