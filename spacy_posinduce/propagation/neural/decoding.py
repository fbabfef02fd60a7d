"""From the network's logits to calibrated, ranked readings."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import expit, softmax

from ...util.matrices import top_columns
from .network import Logits

MOST_READINGS = 6
_LEAST_CALIBRATION_WORDS = 20
_USUAL_TEMPERATURE = 1.4


class Decoder(NamedTuple):
    readings: np.ndarray  # readings by attributes
    temperature: float = _USUAL_TEMPERATURE
    # An attribute raises expected F1 when its chance is over about half that F1.
    threshold: float = 0.48

    def probabilities(self, logits: Logits) -> np.ndarray:
        return softmax(logits.readings / np.float32(self.temperature), axis=1)

    def decode(self, logits: Logits) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The top readings, their confidences, and which of them the lexicon should list.

        The best is always listed, and another when the attributes that it adds are likely enough.
        """
        probabilities = self.probabilities(logits)
        ids, confidences = top_columns(probabilities, MOST_READINGS)
        # Both outputs say how likely an entry is to have an attribute, and they err differently.
        chances = (expit(logits.attributes) + in_two_uses(probabilities @ self.readings)) / 2
        worth = chances - np.float32(self.threshold)
        listed, covered = np.ones(ids.shape, dtype=bool), self.readings[ids[:, 0]]
        for rank in range(1, ids.shape[1]):
            added = self.readings[ids[:, rank]] * (1 - covered)
            listed[:, rank] = (added * worth).sum(axis=1) > 0
            covered += added * listed[:, rank, None]
        return ids, confidences, listed


def in_two_uses(shares: np.ndarray) -> np.ndarray:
    """The chance that two uses of a word show what this share of its uses has."""
    return 1 - (1 - shares) ** 2


def fit_temperature(logits: np.ndarray, right: np.ndarray, weights: np.ndarray) -> float:
    """The temperature that gives the best reading's confidence the least Brier score."""
    if len(logits) < _LEAST_CALIBRATION_WORDS:
        return _USUAL_TEMPERATURE

    def error(temperature: float) -> float:
        confidence = softmax(logits / np.float32(temperature), axis=1).max(axis=1)
        return float(weights @ (confidence - right) ** 2)

    return float(minimize_scalar(error, bounds=(0.5, 4), options={"xatol": 0.01}).x)
