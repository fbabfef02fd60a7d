"""Labelling every word by the mean logits of one or two propagators."""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np
from scipy import sparse

from ..util.matrices import keep_top, number_keys, one_hot
from ..util.parallel import thread_map
from .decoding import Decoded, Decoder, Logits
from .explanations import FEATURES_KEPT
from .graph import WordGraph

log = logging.getLogger(__name__)


class Judgement(NamedTuple):
    """A propagator's logits for some words, and a function that explains its choices."""

    logits: Logits  # calibrated
    # Given each word's best reading, returns words by features: how much each favoured it.
    explain: Callable[[np.ndarray], sparse.csr_array]


class Propagator(Protocol):
    @property
    def feature_names(self) -> list[str]: ...

    def judge(self, rows: np.ndarray) -> Judgement:
        """Score the readings of the words in `rows`, each seed word as if the seed lacked it."""


@dataclass
class Ensemble:
    """Propagators whose logits are averaged. `inventory` names the readings that they score."""

    graph: WordGraph
    inventory: list[str]
    members: list[Propagator]
    decoder: Decoder

    @cached_property
    def feature_names(self) -> list[str]:
        return list(dict.fromkeys(name for m in self.members for name in m.feature_names))

    def judge(self, rows: np.ndarray) -> Judgement:
        """Average the members' logits for the words in `rows`, and their explanations too."""
        each = [member.judge(rows) for member in self.members]
        if len(each) == 1:
            return each[0]
        readings = np.mean([own.logits.readings for own in each], axis=0)
        attributes = (own.logits.attributes for own in each if own.logits.attributes is not None)

        def explain(best: np.ndarray) -> sparse.csr_array:
            side_by_side = sparse.hstack([own.explain(best) for own in each], format="csr")
            return side_by_side @ self._same_features

        return Judgement(Logits(readings, next(attributes, None)), explain)

    def predict(self) -> tuple[Decoded, sparse.csr_array]:
        """Label every word, and return the readings and a matrix of words by their top features."""
        log.info("Labelling %s words", f"{len(self.graph):,}")
        batches = self.graph.batches(len(self.inventory))
        parts, features = zip(*thread_map(self._label, batches, "Labelling"), strict=True)
        decoded = Decoded(*map(np.concatenate, zip(*parts, strict=True)))
        return decoded, sparse.vstack(features, format="csr")

    def _label(self, rows: np.ndarray) -> tuple[Decoded, sparse.csr_array]:
        """Decode a batch of words, and find the features that most favour each best reading."""
        logits, explain = self.judge(rows)
        decoded = self.decoder.decode(logits)
        return decoded, keep_top(explain(decoded.ids[:, 0]), FEATURES_KEPT)

    @cached_property
    def _same_features(self) -> sparse.csr_array:
        """A matrix that averages the members' features by name, into `feature_names`."""
        places = number_keys(name for member in self.members for name in member.feature_names)
        return one_hot(places, len(self.feature_names)) / len(self.members)
