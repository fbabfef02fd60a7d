"""The network's inputs for any words in any round."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...util.matrices import row_shares, row_sums
from ..graph import WordGraph
from .features import Contexts, word_features
from .messages import Channel

_MESSAGE_SCALE = np.float32(1.3)
_THINNED_COUNT = 8
# Brings the log of a count to about the size of the other inputs.
_LOG_SCALE = 0.25


class Batch(NamedTuple):
    features: sparse.csr_array
    dense: np.ndarray
    groups: dict[str, int]  # the name and width of each run of dense columns
    hidden_mask: np.ndarray | None = None  # dropout, drawn by the caller so threads share no state


class Inputs:
    def __init__(self, graph: WordGraph, seed_rows: np.ndarray) -> None:
        self.graph = graph
        self.feature_names, self._features = word_features(graph, seed_rows)
        self._contexts = Contexts(graph)
        counts = graph.corpus.counts
        self._case_balance = np.log((counts + 0.5) / (graph.case_edges @ counts + 0.5)) * _LOG_SCALE
        self._channels: list[Channel] = []
        self._beliefs: np.ndarray | None = None

    def set_messages(self, beliefs: np.ndarray, channels: list[Channel]) -> None:
        """From now on the inputs hold messages. `beliefs` has a last row for the boundary."""
        self._beliefs, self._channels = beliefs, channels

    def of(self, rows: np.ndarray) -> Batch:
        return self._batch(rows, self.graph.neighbours(rows), self._contexts.of_words[rows])

    def as_if_rare(self, rows: np.ndarray, rng: np.random.Generator) -> Batch:
        """The inputs that these words would have after only a few occurrences."""
        sides = [_thin(side, rng) for side in self.graph.neighbours(rows)]
        return self._batch(rows, sides, self._contexts(sides))

    def _batch(
        self, rows: np.ndarray, sides: list[sparse.csr_array], contexts: np.ndarray
    ) -> Batch:
        frequency = np.log1p(sum(map(row_sums, sides)) / 2)
        measures = [frequency * _LOG_SCALE, 1 / (1 + frequency), self._case_balance[rows]]
        parts = {"its frequency": np.stack(measures, axis=1), "its contexts": contexts}
        parts |= {
            channel.name: _MESSAGE_SCALE * channel.messages_to(rows) for channel in self._channels
        }
        if self._beliefs is not None:
            for name, side in zip(
                ("the words before it", "the words after it"), sides, strict=True
            ):
                parts[name] = _MESSAGE_SCALE * np.sqrt(row_shares(side.sqrt()) @ self._beliefs)
        dense = np.concatenate(list(parts.values()), axis=1, dtype=np.float32)
        return Batch(
            self._features[rows], dense, {name: part.shape[1] for name, part in parts.items()}
        )


def _thin(side: sparse.csr_array, rng: np.random.Generator) -> sparse.csr_array:
    kept = np.minimum(1, _THINNED_COUNT / np.maximum(row_sums(side), 1))
    thinned = side.copy()
    thinned.data = rng.binomial(side.data, np.repeat(kept, np.diff(side.indptr)))
    thinned.eliminate_zeros()
    return thinned
