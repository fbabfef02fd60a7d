"""The network's inputs for any words in any round."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...util.matrices import row_shares, scale_rows
from ..contexts import POOLED_WORDS, context_vectors, directions, ending, pooled_by_affix
from ..graph import WordGraph
from .features import word_features
from .messages import Channel

# These bring each kind of input to about the size of the others.
_CONTEXT_SCALE, _MESSAGE_SCALE, _LOG_SCALE = 1.5, 1.3, 0.25
# A word's other forms count for less while they have less trust than this.
_FAMILY_SMOOTHING = 2


class Batch(NamedTuple):
    features: sparse.csr_array
    dense: np.ndarray
    groups: dict[str, int]  # the name and width of each run of dense columns
    hidden_mask: np.ndarray | None = None  # dropout, drawn by the caller so threads share no state

    def take(self, chosen: np.ndarray) -> "Batch":
        return Batch(self.features[chosen], self.dense[chosen], self.groups)


class Inputs:
    def __init__(self, graph: WordGraph, seed_rows: np.ndarray) -> None:
        self.graph = graph
        self.feature_names, self._features = word_features(graph, seed_rows)
        self._contexts = context_vectors(graph)
        self._directions = directions(self._contexts[:POOLED_WORDS], graph)
        self._by_ending = pooled_by_affix(graph, self._directions, ending)
        pooled = len(self._directions)
        family = (graph.suffix_edges + graph.case_edges)[:, :pooled]
        trusted = scale_rows(family.T.tocsr(), graph.trust[:pooled]).T.tocsr()
        self._family = row_shares(trusted, _FAMILY_SMOOTHING)
        self._channels: list[Channel] = []
        self._beliefs: np.ndarray | None = None

    def set_messages(self, beliefs: np.ndarray, channels: list[Channel]) -> None:
        """From now on the inputs hold messages. `beliefs` has a last row for the boundary."""
        self._beliefs, self._channels = beliefs, channels

    def of(self, rows: np.ndarray) -> Batch:
        parts = self._own(rows) | self._messages(rows)
        dense = np.concatenate(list(parts.values()), axis=1, dtype=np.float32)
        widths = {name: part.shape[1] for name, part in parts.items()}
        return Batch(self._features[rows], dense, widths)

    def _own(self, rows: np.ndarray) -> dict[str, np.ndarray]:
        frequency = np.log1p(self.graph.corpus.counts[rows])
        contexts = {
            "its contexts": self._contexts[rows],
            "the contexts of words that end like it": self._by_ending(rows),
            "the contexts of its other forms": self._family[rows] @ self._directions,
        }
        return {
            "its frequency": np.stack([frequency * _LOG_SCALE, 1 / (1 + frequency)], axis=1),
            **{name: _CONTEXT_SCALE * vectors for name, vectors in contexts.items()},
        }

    def _messages(self, rows: np.ndarray) -> dict[str, np.ndarray]:
        if self._beliefs is None:
            return {}
        messages = {channel.name: channel.messages_to(rows) for channel in self._channels}
        sides = zip(("before", "after"), self.graph.neighbours(rows), strict=True)
        for name, side in sides:
            messages[f"the words {name} it"] = np.sqrt(row_shares(side.sqrt()) @ self._beliefs)
        return {name: _MESSAGE_SCALE * message for name, message in messages.items()}
