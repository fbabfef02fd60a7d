"""The neural propagator: rounds of training and message passing over the word graph.

A word's family (its first letters) decides its fold. Between rounds each word is judged by a
network that saw no seed word of its fold, so a seed word's answer cannot come back to it through
its relatives and be trusted too much.
"""

import logging
import zlib
from functools import reduce
from typing import NamedTuple

import numpy as np
from scipy import sparse
from thinc.api import Model

from ...clustering.many_sizes import classes_at_many_sizes
from ...lexicon.ranking import Ranking
from ...util.matrices import keep_top
from ...util.parallel import slices, thread_map
from ..graph import Seed, WordGraph
from .cluster_votes import SMALL_SEED, ClusterVotes
from .decoding import Decoder, fit_temperature
from .features import WORDS_A_BATCH
from .fitting import Examples, fit_network
from .inputs import Batch, Inputs
from .messages import Relations
from .network import Logits, attribute_evidence
from .priors import Priors

log = logging.getLogger(__name__)

ROUNDS = 3
_FOLDS = 3
_FAMILY_LETTERS = 4
# The length of training in an early round and in the last. A large seed's networks go on from round
# to round, which is as good in half the time. A small seed's are quickly trained afresh.
_EFFORTS_AFRESH, _EFFORTS_GOING_ON = (0.6, 1.0), (0.25, 0.4)
# Words outside the seed are a little harder than even the rarest words in it.
_NOVELTY_MARGIN = 1.05
_FEATURES_KEPT = 5
_LEAST_SCORE = 0.01
# The most cells in a table of words by readings: for a batch of words, and for the seed's words.
_CELLS_A_BATCH = 2**23
_SEED_CELLS = 2**24


class Prediction(NamedTuple):
    """A row for each word of the graph. Seed words' rows are out-of-fold."""

    listed: Ranking
    scores: Ranking
    feature_names: list[str]
    features: Ranking


class Propagator:
    def __init__(self, graph: WordGraph, seed: Seed, random_seed: int = 0) -> None:
        self.graph, self.seed = graph, seed
        self._random_seed = random_seed
        self._rng = np.random.default_rng(random_seed)
        self._inputs = Inputs(graph, seed.rows)
        families = (form[:_FAMILY_LETTERS].encode() for form in graph.lowered)
        self._folds = np.array([zlib.crc32(family) % _FOLDS for family in families])
        self._networks: list[Model] = []
        self._priors: Priors | None = None
        self._cluster_votes: ClusterVotes | None = None
        self.decoder = Decoder(seed.readings)

    def fit(self, rounds: int = ROUNDS) -> "Propagator":
        relations = Relations(self.graph, self.seed.rows)
        for number in range(1, rounds + 1):
            log.info("Round %d of %d", number, rounds)
            self._train(is_last=number == rounds)
            if number < rounds:
                beliefs = self._beliefs()
                self._inputs.set_messages(beliefs, relations.channels(beliefs[:-1]))
        self._consult_classes()
        sample = np.arange(0, len(self.seed), len(self._seed_parts()))
        logits = self._held_out(self.seed.rows[sample]).readings
        right = self.seed.shares[sample, logits.argmax(axis=1)]
        weights = self.seed.weights[sample] ** 2
        temperature = _NOVELTY_MARGIN * fit_temperature(logits, right, weights)
        self.decoder = self.decoder._replace(temperature=temperature)
        return self

    def logits(self, rows: np.ndarray) -> Logits:
        return self._with_votes_and_priors(self._ensemble(self._inputs.of(rows)), rows)

    def predict(self) -> Prediction:
        log.info("Labelling %s words", f"{len(self.graph):,}")
        *decoded, evidence = zip(
            *thread_map(self._label, self._batches(), "Labelling"), strict=True
        )
        ids, confidences, listed = map(np.concatenate, decoded)
        for rows in self._seed_parts():
            ids[rows], confidences[rows], listed[rows] = self.decoder.decode(self._held_out(rows))
        features = sparse.vstack(evidence).tocoo()
        return Prediction(
            Ranking.from_padded(ids, confidences, listed),
            Ranking.from_padded(ids, confidences, listed | (confidences >= _LEAST_SCORE)),
            [*self._inputs.feature_names, *self._inputs.of(rows[:1]).groups, "words of its class"],
            Ranking.from_triples(len(ids), features.row, features.col, features.data),
        )

    def _batches(self) -> list[np.ndarray]:
        size = min(WORDS_A_BATCH, 1 + _CELLS_A_BATCH // len(self.seed.readings))
        return [np.arange(part.start, part.stop) for part in slices(len(self.graph), size)]

    def _seed_parts(self) -> list[np.ndarray]:
        size = 1 + _SEED_CELLS // len(self.seed.readings)
        return [self.seed.rows[part] for part in slices(len(self.seed), size)]

    def _train(self, is_last: bool) -> None:
        """A network without each fold, and then one on the whole seed."""
        rows, goes_on = self.seed.rows, len(self.seed) > SMALL_SEED
        examples = Examples(
            self.seed, self._inputs.of(rows), self._inputs.as_if_rare(rows, self._rng)
        )
        early, last = _EFFORTS_GOING_ON if goes_on else _EFFORTS_AFRESH
        generators = self._rng.spawn(_FOLDS + 1)

        def fit(left_out: int) -> Model:
            used = self._folds[rows] != left_out
            earlier = self._networks[left_out] if goes_on and self._networks else None
            # A tiny seed may lie wholly in one fold.
            used |= ~used.any()
            return fit_network(
                examples, used, last if is_last else early, generators[left_out], earlier
            )

        # Only the last round uses the whole seed's network, or what it goes on from.
        n_networks = _FOLDS + 1 if goes_on or is_last else _FOLDS
        self._networks = thread_map(fit, range(n_networks))

    def _beliefs(self) -> np.ndarray:
        """Words by attributes, with the seed's own answers and a last row for the boundary."""
        beliefs = np.zeros((len(self.graph) + 1, self.seed.readings.shape[1]), np.float32)
        unsoftened = self.decoder._replace(temperature=1)

        def believe(rows: np.ndarray) -> None:
            beliefs[rows] = unsoftened.probabilities(self._held_out(rows)) @ self.seed.readings

        thread_map(believe, self._batches(), "Passing messages")
        beliefs[self.seed.rows] = self.seed.marginals
        return beliefs

    def _held_out(self, rows: np.ndarray) -> Logits:
        logits = Logits(*(np.zeros((len(rows), n), np.float32) for n in self.seed.readings.shape))
        for fold in np.unique(self._folds[rows]):
            within = self._folds[rows] == fold
            found = self._networks[fold].predict(self._inputs.of(rows[within]))
            logits.readings[within], logits.attributes[within] = found
        return self._with_votes_and_priors(logits, rows)

    def _consult_classes(self) -> None:
        if len(self.seed) > SMALL_SEED:
            return
        clusterings, types = classes_at_many_sizes(self.graph.text, self._random_seed)
        # The words that the text lacks are one more class, and each its own type.
        absent = len(self.graph) - len(self.graph.text)
        types = np.append(types, types.max() + 1 + np.arange(absent))
        self._priors = Priors(self.graph, self.seed, types)
        if len(clusterings):
            padded = [np.pad(c, (0, absent), constant_values=c.max() + 1) for c in clusterings]
            cluster_votes = ClusterVotes(padded, self.seed)
            cluster_votes.add_beliefs(
                lambda rows: self.decoder.probabilities(self._held_out(rows)), self._batches()
            )
            self._cluster_votes = cluster_votes

    def _with_votes_and_priors(self, logits: Logits, rows: np.ndarray) -> Logits:
        """For a small seed: with the classes' votes, and with what holds in any language."""
        if self._priors is None:
            return logits
        mixed = (
            self._cluster_votes.mix(logits.readings, rows)
            if self._cluster_votes
            else logits.readings
        )
        return logits._replace(readings=mixed + self._priors.logits(rows))

    def _ensemble(self, batch: Batch) -> Logits:
        each = [network.predict(batch) for network in self._networks]
        return Logits(
            *(reduce(np.add, part) / np.float32(len(each)) for part in zip(*each, strict=True))
        )

    def _label(
        self, rows: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray, sparse.csr_array]:
        batch = self._inputs.of(rows)
        ids, confidences, listed = self.decoder.decode(
            self._with_votes_and_priors(self._ensemble(batch), rows)
        )
        evidence = attribute_evidence(self._networks[-1], batch, ids[:, 0])
        if self._cluster_votes:
            said = self._cluster_votes.logits(rows)
            lead = np.take_along_axis(said, ids[:, :1], axis=1) - said.mean(axis=1, keepdims=True)
            evidence = sparse.hstack([evidence, sparse.csr_array(lead)], format="csr")
        return ids, confidences, listed, keep_top(evidence, _FEATURES_KEPT)
