"""How readings follow one another in the text, for choosing among them in context."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..formats.native import Parts, require
from .ranking import Ranked


@dataclass(frozen=True)
class Transitions:
    """A hidden Markov model's states. The last state is the sentence boundary.

    `affinity[s, t]` is a power of P(s, t) / (P(s) P(t)) for neighbours. Multiplying it with
    each word's P(reading | word) gives the HMM's posterior without ever storing emissions.
    """

    states: np.ndarray  # the state of each reading in the inventory
    affinity: np.ndarray

    @classmethod
    def from_parts(cls, parts: Parts, n_readings: int) -> "Transitions":
        states, affinity = parts["states"], parts["affinity"]
        require(states.shape == (n_readings,) and states.dtype.kind == "i", "states")
        require(affinity.shape == (len(affinity),) * 2 and (affinity > 0).all(), "transitions")
        require(((states >= 0) & (states < len(affinity))).all(), "states")
        return cls(states, affinity)

    def to_parts(self) -> Parts:
        return {"states": self.states, "affinity": self.affinity}

    def rerank(self, words: list[Ranked]) -> list[Ranked]:
        """Each word's candidate readings, with their probabilities in this context."""
        return [
            [(reading, p) for (reading, _), p in zip(candidates, posterior.tolist(), strict=False)]
            for candidates, posterior in zip(words, self._posteriors(words), strict=True)
        ]

    def _posteriors(self, words: list[Ranked]) -> list[np.ndarray]:
        """Forward-backward. A word with no candidates acts as a boundary."""
        boundary = (np.array([len(self.affinity) - 1]), np.ones(1))
        lattice = [boundary, *(self._column(w) if w else boundary for w in words), boundary]
        steps = [
            self.affinity[before[:, None], after] * prior
            for (before, _), (after, prior) in pairwise(lattice)
        ]
        forward = [np.ones(1)]
        for step in steps[:-1]:
            forward.append(_normalized(forward[-1] @ step))
        backward, result = np.ones(1), []
        for step, reached in zip(steps[:0:-1], forward[:0:-1], strict=True):
            backward = _normalized(step @ backward)
            result.append(_normalized(reached * backward))
        return result[::-1]

    def _column(self, candidates: Ranked) -> tuple[np.ndarray, np.ndarray]:
        readings, confidences = zip(*candidates, strict=True)
        return self.states[list(readings)], np.maximum(confidences, 1e-6)


def _normalized(vector: np.ndarray) -> np.ndarray:
    return vector / vector.sum()
