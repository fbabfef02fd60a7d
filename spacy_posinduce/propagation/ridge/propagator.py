"""The propagator for a small seed.

Ridge regression finds a word's expected attributes from how alike it is to each seed word. A
reading is likely as far as it is close to those, whether or not the seed has it.
"""

import logging
from functools import partial

import numpy as np
from scipy import sparse
from scipy.special import softmax

from ...clustering.many_sizes import classes_at_many_sizes
from ...formats import notation
from ...util.matrices import one_hot
from ...util.parallel import thread_map
from ..decoding import Logits
from ..ensemble import Judgement
from ..graph import Seed, WordGraph
from .messages import messages, priors
from .views import Features, Views

log = logging.getLogger(__name__)

_RIDGE = 0.5
# What a reading's logit gains from each predicted attribute, and from being predicted whole.
_ATTRIBUTE_WEIGHT, _READING_WEIGHT = 2.6, 4.2
_COMPOSED_SHARE = 0.4
# The temperature makes confidence match accuracy. Beliefs are sharpened before they are passed on.
_TEMPERATURE, _BOLDNESS = 0.9, 1.2


class RidgePropagator:
    """Scores readings by ridge regression on the seed, with priors and messages added."""

    def __init__(
        self,
        graph: WordGraph,
        seed: Seed,
        inventory: list[str],
        readings: np.ndarray,
        random_seed: int = 0,
    ) -> None:
        """Compute the words' classes, features and priors, ready for `fit`.

        `inventory` names the readings, the seed's first, and `readings` is those by attributes.
        """
        self.graph, self.seed, self._readings = graph, seed, readings
        tags, self._tag_of = np.unique(
            list(map(notation.word_class, inventory)), return_inverse=True
        )
        self._classes, types = _word_classes(graph, random_seed)
        self._views = Views(graph, self._classes, seed.rows)
        # Terms for the logits, as words by parts of speech.
        self._terms = {"what holds in any language": priors(graph, types, tags.tolist())}

    def fit(self) -> "RidgePropagator":
        """Solve the regression on the seed, and then compute the messages between words."""
        log.info("Comparing the words with the seed's")
        self._regress()
        self._pass_messages()
        return self

    @property
    def feature_names(self) -> list[str]:
        return [*self._views.names, *self._terms]

    def judge(self, rows: np.ndarray) -> Judgement:
        """Score the readings of the words in `rows`, each seed word as if the seed lacked it."""
        features = self._views.of(rows)
        of_spelling, of_contexts = self._weights
        expected = features.spelling @ of_spelling + features.contexts @ of_contexts
        places = self._place_in_seed[rows]
        expected[places >= 0] = self._left_out[places[places >= 0]]
        by_tag = np.sum([term[rows] for term in self._terms.values()], axis=0)
        logits = expected @ self._to_logits + self._bias + by_tag[:, self._tag_of]
        return Judgement(Logits(logits / _TEMPERATURE), partial(self._evidence, features, rows))

    def _regress(self) -> None:
        """Solve the ridge regression from seed words' features to attributes and readings."""
        seed, readings = self.seed, self._readings
        spelling, contexts = self._views.of(seed.rows)
        targets = np.hstack([seed.marginals, seed.shares.toarray()])
        likeness = (spelling @ spelling.T).toarray() + contexts @ contexts.T
        inverse = np.linalg.inv(likeness + _RIDGE * np.eye(len(seed)))
        duals = (inverse @ targets).astype(np.float32)
        self._weights = spelling.T @ duals, contexts.T @ duals
        # What the regression would find for each seed word if it were fitted without it.
        self._left_out = targets - duals / inverse.diagonal()[:, None]
        self._place_in_seed = np.full(len(self.graph), -1)
        self._place_in_seed[seed.rows] = np.arange(len(seed))
        self._to_logits = np.vstack(
            [_ATTRIBUTE_WEIGHT * readings.T, _READING_WEIGHT * self._credit()]
        )
        # With this bias, a logit falls with the squared distance from the expected attributes.
        self._bias = -_ATTRIBUTE_WEIGHT * readings.sum(axis=1) / 2

    def _credit(self) -> np.ndarray:
        """Return how much each seed reading counts towards each reading of the inventory.

        It counts fully for itself, and partly for a composed reading that differs in one feature.
        """
        n_seen, sizes = len(self.seed.readings), self._readings.sum(axis=1)
        distances = sizes[:n_seen, None] + sizes - 2 * self._readings[:n_seen] @ self._readings.T
        is_one_swap = (distances == 2) & (self._tag_of[:n_seen, None] == self._tag_of)
        credit = is_one_swap * np.float32(_COMPOSED_SHARE)
        credit[:, :n_seen] = np.eye(n_seen)
        return credit

    def _pass_messages(self) -> None:
        """Predict every word's part of speech, and add the resulting messages to `_terms`."""
        by_tag = one_hot(self._tag_of, self._tag_of.max() + 1).toarray()

        def believe(rows: np.ndarray) -> np.ndarray:
            return softmax(_BOLDNESS * self.judge(rows).logits.readings, axis=1) @ by_tag

        batches = self.graph.batches(len(self._readings))
        beliefs = np.concatenate(thread_map(believe, batches, "Passing messages"))
        beliefs[self.seed.rows] = self.seed.shares @ by_tag[: len(self.seed.readings)]
        self._terms |= messages(self.graph, self._classes, self.seed.rows, beliefs)

    def _evidence(self, features: Features, rows: np.ndarray, best: np.ndarray) -> sparse.csr_array:
        """Measure how much each feature, view and term favours each word's `best` reading."""
        distinct, place = np.unique(best, return_inverse=True)
        leads = self._to_logits[:, distinct] - self._to_logits.mean(axis=1, keepdims=True)
        of_spelling, of_contexts = (weights @ leads for weights in self._weights)
        spelling = features.spelling.tocoo()
        spelling.data = spelling.data * of_spelling[spelling.col, place[spelling.row]]
        starts = np.cumsum([0, *self._views.widths[:-1]])
        contexts = np.add.reduceat(features.contexts * of_contexts.T[place], starts, axis=1)
        terms = [
            term[rows, self._tag_of[best]] - term[rows].mean(axis=1)
            for term in self._terms.values()
        ]
        return sparse.hstack([spelling, np.column_stack([contexts, *terms])], format="csr")


def _word_classes(graph: WordGraph, random_seed: int) -> tuple[sparse.csr_array, np.ndarray]:
    """Cluster the text at several sizes, and return words by classes and each word's type.

    A type is one number for "The" and "the". A word that the text lacks is in no class.
    """
    clusterings, types = classes_at_many_sizes(graph.text, random_seed)
    absent = len(graph) - len(graph.text)
    # A very small text has no clustering, and is one class.
    clusterings = clusterings if len(clusterings) else np.zeros((1, len(graph.text)), int)
    blocks = [one_hot(np.pad(c, (0, absent), constant_values=-1), c.max() + 1) for c in clusterings]
    types = np.append(types, types.max() + 1 + np.arange(absent))
    return sparse.hstack(blocks, format="csr"), types
