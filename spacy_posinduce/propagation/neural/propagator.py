"""The propagator for a large seed: rounds of training and message passing over the word graph.

A word's first letters decide its fold, so that its relatives share that fold. Between rounds each
word is judged by a network that saw no seed word of its fold. Otherwise a seed word's label would
come back to it through its relatives, and the network would learn to trust messages too much.
"""

import logging
import zlib
from functools import partial, reduce

import numpy as np
from scipy.special import softmax
from thinc.api import Model

from ...util.parallel import thread_map
from ..decoding import Logits, reading_temperature
from ..ensemble import Judgement
from ..graph import Seed, WordGraph
from .fitting import fit_network
from .inputs import Batch, Inputs
from .messages import Relations
from .network import attribute_evidence

log = logging.getLogger(__name__)

ROUNDS = 3
_FOLDS = 3
_FAMILY_LETTERS = 4
# How long to train in an early round and in the last, as `fit_network`'s effort.
_EFFORTS = (0.25, 0.4)
# The temperature is raised by this factor, as other words are harder than even rare seed words.
_NOVELTY_MARGIN = 1.05
# Calibration takes a sample of the seed if its words by readings have more cells than this.
_SEED_CELLS = 2**24


class NetworkPropagator:
    """Scores readings with one network for each fold of the seed, and one for all of it."""

    def __init__(self, graph: WordGraph, seed: Seed, random_seed: int = 0) -> None:
        self.graph, self.seed = graph, seed
        self._temperature = np.float32(1)
        self._is_seed = np.isin(np.arange(len(graph)), seed.rows)
        self._rng = np.random.default_rng(random_seed)
        self._inputs = Inputs(graph, seed.rows)
        families = (form[:_FAMILY_LETTERS].encode() for form in graph.lowered)
        self._folds = np.array([zlib.crc32(family) % _FOLDS for family in families])
        self._networks: list[Model] = []

    def fit(self, rounds: int = ROUNDS) -> "NetworkPropagator":
        """Train the networks for some rounds, passing messages between them, and then calibrate."""
        relations = Relations(self.graph, self.seed.rows)
        for number in range(1, rounds + 1):
            log.info("Round %d of %d", number, rounds)
            self._train(is_last=number == rounds)
            if number < rounds:
                beliefs = self._beliefs()
                self._inputs.set_messages(beliefs, relations.channels(beliefs[:-1]))
        step = 1 + len(self.seed) * len(self.seed.readings) // _SEED_CELLS
        sample = np.arange(0, len(self.seed), step)
        logits = self._held_out(self.seed.rows[sample]).readings
        right = self.seed.shares[sample, logits.argmax(axis=1)]
        weights = self.seed.weights[sample] ** 2
        fitted = reading_temperature(logits, right, weights)
        self._temperature = np.float32(_NOVELTY_MARGIN * fitted)
        return self

    @property
    def feature_names(self) -> list[str]:
        return [*self._inputs.feature_names, *self._inputs.of(self.seed.rows[:1]).groups]

    def judge(self, rows: np.ndarray) -> Judgement:
        """Score the readings of the words in `rows` by the mean of all the networks.

        A seed word is scored only by the network that did not see its fold.
        """
        batch, is_seed = self._inputs.of(rows), self._is_seed[rows]
        readings, attributes = self._no_logits(len(rows))
        others = batch.take(~is_seed) if is_seed.any() else batch
        each = zip(*(network.predict(others) for network in self._networks), strict=True)
        for total, parts in zip((readings, attributes), each, strict=True):
            total[~is_seed] = reduce(np.add, parts) / np.float32(len(parts))
        readings[is_seed], attributes[is_seed] = self._held_out(rows[is_seed], batch.take(is_seed))
        return Judgement(
            Logits(readings / self._temperature, attributes),
            partial(attribute_evidence, self._networks[-1], batch),
        )

    def _train(self, is_last: bool) -> None:
        """Train a network without each fold, and one on the whole seed.

        Each starts from its weights of the round before.
        """
        rows, effort = self.seed.rows, _EFFORTS[-1 if is_last else 0]
        inputs = self._inputs.of(rows)
        generators = self._rng.spawn(_FOLDS + 1)

        def fit(left_out: int) -> Model:
            used = self._folds[rows] != left_out
            earlier = self._networks[left_out] if self._networks else None
            # If the whole seed lies in this fold, train on all of it.
            used |= ~used.any()
            return fit_network(self.seed, inputs, used, effort, generators[left_out], earlier)

        self._networks = thread_map(fit, range(_FOLDS + 1))

    def _beliefs(self) -> np.ndarray:
        """Predict each word's attributes out of fold, as words by attributes.

        Seed words get their own labels. A last row of zeros stands for the sentence boundary.
        """
        beliefs = np.zeros((len(self.graph) + 1, self.seed.readings.shape[1]), np.float32)

        def believe(rows: np.ndarray) -> None:
            beliefs[rows] = softmax(self._held_out(rows).readings, axis=1) @ self.seed.readings

        thread_map(believe, self.graph.batches(len(self.seed.readings)), "Passing messages")
        beliefs[self.seed.rows] = self.seed.marginals
        return beliefs

    def _held_out(self, rows: np.ndarray, batch: Batch | None = None) -> Logits:
        """Score each word in `rows` with the network that did not see its fold.

        `batch` is these words' inputs, if they have been built already.
        """
        readings, attributes = self._no_logits(len(rows))
        for fold in np.unique(self._folds[rows]):
            within = self._folds[rows] == fold
            inputs = batch.take(within) if batch else self._inputs.of(rows[within])
            readings[within], attributes[within] = self._networks[fold].predict(inputs)
        return Logits(readings, attributes)

    def _no_logits(self, n_words: int) -> list[np.ndarray]:
        """Allocate empty arrays for the logits of readings and of attributes."""
        return [np.empty((n_words, width), np.float32) for width in self.seed.readings.shape]
