"""Turning a propagator's logits into ranked readings with calibrated confidences."""

from typing import NamedTuple

import numpy as np
from scipy.special import expit, softmax

from ..lexicon.listing import THRESHOLD, in_two_uses
from ..lexicon.ranking import Ranking
from ..util.matrices import top_columns
from ..util.temperature import fit_temperature

MOST_READINGS = 6
_LEAST_CALIBRATION_WORDS = 20
_SEARCH = (0.5, 4), 0.01  # a temperature's bounds, and its tolerance
_LEAST_SCORE = 0.01


class Logits(NamedTuple):
    """A propagator's raw scores, with a row for each word."""

    readings: np.ndarray  # for a softmax: which reading one use of the word has
    attributes: np.ndarray | None = None  # for sigmoids: whether its entry has the attribute


class Decoded(NamedTuple):
    """Each word's best readings, as arrays of words by ranks."""

    ids: np.ndarray
    confidences: np.ndarray
    is_listed: np.ndarray

    @property
    def listed(self) -> Ranking:
        """The readings that go into each word's entry."""
        return Ranking.from_padded(*self)

    @property
    def scores(self) -> Ranking:
        """The listed readings, and the others whose confidence is worth storing."""
        is_kept = self.is_listed | (self.confidences >= _LEAST_SCORE)
        return Ranking.from_padded(self.ids, self.confidences, is_kept)


class Decoder(NamedTuple):
    """The settings for turning logits into readings."""

    readings: np.ndarray  # readings by attributes
    temperature: float = 1.0
    threshold: float = THRESHOLD

    def decode(self, logits: Logits) -> Decoded:
        """Rank each word's top readings, give them confidences, and mark those to list.

        The best is always listed. Another is if the attributes that it adds are likely enough, as
        in `worth_listing`.
        """
        probabilities = softmax(logits.readings / np.float32(self.temperature), axis=1)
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


def reading_temperature(logits: np.ndarray, right: np.ndarray, weights: np.ndarray) -> float:
    """Fit the temperature that calibrates the confidence of each word's best reading.

    `right` says how far that reading is right, from 0 to 1. With too few words, return 1.
    """
    if len(logits) < _LEAST_CALIBRATION_WORDS:
        return 1.0
    return fit_temperature(
        lambda t: softmax(logits / np.float32(t), axis=1).max(axis=1), right, *_SEARCH, weights
    )
