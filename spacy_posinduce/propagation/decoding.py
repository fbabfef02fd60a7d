"""From a propagator's logits to calibrated, ranked readings."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import expit, softmax

from ..lexicon.listing import THRESHOLD, in_two_uses
from ..lexicon.ranking import Ranking
from ..util.matrices import top_columns

MOST_READINGS = 6
_LEAST_CALIBRATION_WORDS = 20
_LEAST_SCORE = 0.01


class Logits(NamedTuple):
    readings: np.ndarray  # for a softmax: which reading one use of the word has
    attributes: np.ndarray | None = None  # for sigmoids: whether its entry has the attribute


class Decoded(NamedTuple):
    """Words by ranks."""

    ids: np.ndarray
    confidences: np.ndarray
    is_listed: np.ndarray

    @property
    def listed(self) -> Ranking:
        return Ranking.from_padded(*self)

    @property
    def scores(self) -> Ranking:
        is_kept = self.is_listed | (self.confidences >= _LEAST_SCORE)
        return Ranking.from_padded(self.ids, self.confidences, is_kept)


class Decoder(NamedTuple):
    readings: np.ndarray  # readings by attributes
    temperature: float = 1.0
    threshold: float = THRESHOLD

    def probabilities(self, logits: Logits) -> np.ndarray:
        return softmax(logits.readings / np.float32(self.temperature), axis=1)

    def decode(self, logits: Logits) -> Decoded:
        """The top readings, their confidences, and `worth_listing` for many words at once."""
        probabilities = self.probabilities(logits)
        ids, confidences = top_columns(probabilities, MOST_READINGS)
        chances = in_two_uses(probabilities @ self.readings)
        if logits.attributes is not None:
            # Both outputs say how likely an entry is to have an attribute, and err differently.
            chances = (chances + expit(logits.attributes)) / 2
        worth = chances - np.float32(self.threshold)
        listed, covered = np.ones(ids.shape, dtype=bool), self.readings[ids[:, 0]]
        for rank in range(1, ids.shape[1]):
            added = self.readings[ids[:, rank]] * (1 - covered)
            listed[:, rank] = (added * worth).sum(axis=1) > 0
            covered += added * listed[:, rank, None]
        return Decoded(ids, confidences, listed)


def fit_temperature(logits: np.ndarray, right: np.ndarray, weights: np.ndarray) -> float:
    """The temperature that gives the best reading's confidence the least Brier score."""
    if len(logits) < _LEAST_CALIBRATION_WORDS:
        return 1.0

    def error(temperature: float) -> float:
        confidence = softmax(logits / np.float32(temperature), axis=1).max(axis=1)
        return float(weights @ (confidence - right) ** 2)

    return float(minimize_scalar(error, bounds=(0.5, 4), options={"xatol": 0.01}).x)
