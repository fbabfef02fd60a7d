"""Labelling every word by the mean opinion of one or two propagators."""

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
    """Of some words. A seed word is judged as if the seed lacked it."""

    logits: Logits  # calibrated
    # From each word's best reading to words by features: how far each put that reading ahead.
    explain: Callable[[np.ndarray], sparse.csr_array]


class Propagator(Protocol):
    @property
    def feature_names(self) -> list[str]: ...

    def judge(self, rows: np.ndarray) -> Judgement: ...


@dataclass
class Ensemble:
    graph: WordGraph
    inventory: list[str]
    members: list[Propagator]
    decoder: Decoder

    @cached_property
    def feature_names(self) -> list[str]:
        return list(dict.fromkeys(name for m in self.members for name in m.feature_names))

    def judge(self, rows: np.ndarray) -> Judgement:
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
        """Every word's readings, and the features that weighed most for its best."""
        log.info("Labelling %s words", f"{len(self.graph):,}")
        batches = self.graph.batches(len(self.inventory))
        parts, features = zip(*thread_map(self._label, batches, "Labelling"), strict=True)
        decoded = Decoded(*map(np.concatenate, zip(*parts, strict=True)))
        return decoded, sparse.vstack(features, format="csr")

    def _label(self, rows: np.ndarray) -> tuple[Decoded, sparse.csr_array]:
        logits, explain = self.judge(rows)
        decoded = self.decoder.decode(logits)
        return decoded, keep_top(explain(decoded.ids[:, 0]), FEATURES_KEPT)

    @cached_property
    def _same_features(self) -> sparse.csr_array:
        """The members' features by ours, for the mean of those that have one name."""
        places = number_keys(name for member in self.members for name in member.feature_names)
        return one_hot(places, len(self.feature_names)) / len(self.members)
