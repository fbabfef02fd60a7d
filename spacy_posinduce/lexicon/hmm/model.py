"""How readings follow one another in the text, for choosing among them in context."""

from dataclasses import dataclass

import numpy as np

from ...files.native import Parts, require
from ..ranking import Ranking
from .forward_backward import posteriors


@dataclass(frozen=True)
class Transitions:
    """A hidden Markov model's states. The last state is the sentence boundary.

    `affinity[s, t]` is a power of P(s, t) / (P(s) P(t)) for neighbours. Multiplying it with
    each word's P(reading | word) gives the HMM's posterior without ever storing emissions.
    """

    states: np.ndarray  # the state of each reading in the inventory
    affinity: np.ndarray
    # People list a word's usual reading first, so each reading that ties with the first weighs
    # this share of the one before it.
    later_share: float = 1.0

    @classmethod
    def from_parts(cls, parts: Parts, n_readings: int) -> "Transitions":
        states, affinity = parts["states"], parts["affinity"]
        require(states.shape == (n_readings,) and states.dtype.kind == "i", "states")
        require(affinity.shape == (len(affinity),) * 2 and (affinity > 0).all(), "transitions")
        require(((states >= 0) & (states < len(affinity))).all(), "states")
        return cls(states, affinity, parts["later_share"].item() if "later_share" in parts else 1.0)

    def to_parts(self) -> Parts:
        later_share = np.array([self.later_share])
        return {"states": self.states, "affinity": self.affinity, "later_share": later_share}

    def rerank(self, words: Ranking) -> Ranking:
        """Return the words' candidate readings in the same order, with their chances in context.

        `words` has a row for each word of a text. A word with no candidates acts as a sentence
        boundary.
        """
        states, priors = self.states[words.ids].astype(np.int64), words.weights.astype(float)
        firsts = words.offsets[words.rows]
        rank, ties_with_first = np.arange(len(priors)) - firsts, priors == priors[firsts]
        priors *= self.later_share ** np.where(ties_with_first, rank, 0)
        found = posteriors(
            words.offsets, states, priors.clip(min=1e-6), self.affinity.astype(float)
        )
        return Ranking(words.offsets, words.ids, found)
