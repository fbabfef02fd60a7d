"""Building the network's inputs for any words, in any round."""

from collections import Counter
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...util.matrices import many_hot, row_shares, scale_rows, unit_rows
from ..contexts import POOLED_WORDS, context_vectors, directions, pooled_by_affix
from ..graph import WordGraph
from .messages import Channels

# These bring each kind of input to about the size of the others.
_CONTEXT_SCALE, _MESSAGE_SCALE, _LOG_SCALE = 1.5, 1.3, 0.25
# A word's other forms count for less while they have less trust than this.
_FAMILY_SMOOTHING = 2
_MOST_SPELLING_FEATURES = 8000


class Batch(NamedTuple):
    """The network's inputs for some words: sparse features, and named groups of dense columns."""

    features: sparse.csr_array
    dense: np.ndarray
    groups: dict[str, int]  # the name and width of each run of dense columns
    hidden_mask: np.ndarray | None = None  # dropout, drawn by the caller so threads share no state

    def take(self, chosen: np.ndarray) -> "Batch":
        """Return a batch of only the chosen words, without the dropout mask."""
        return Batch(self.features[chosen], self.dense[chosen], self.groups)


class Inputs:
    """Holds every word's features, contexts and messages, and makes batches of them."""

    def __init__(self, graph: WordGraph, seed_rows: np.ndarray) -> None:
        self.graph = graph
        self.feature_names, self._features = word_features(graph, seed_rows)
        self._contexts = context_vectors(graph)
        self._directions = directions(self._contexts[:POOLED_WORDS], graph)
        self._by_ending = pooled_by_affix(graph, self._directions, "suffix")
        pooled = len(self._directions)
        family = (graph.suffix_edges + graph.case_edges)[:, :pooled]
        trusted = scale_rows(family.T.tocsr(), graph.trust[:pooled]).T.tocsr()
        self._family = row_shares(trusted, _FAMILY_SMOOTHING)
        self._channels: Channels = {}
        self._beliefs: np.ndarray | None = None

    def set_messages(self, beliefs: np.ndarray, channels: Channels) -> None:
        """Include these messages in all later batches.

        `beliefs` is words by attributes, with a last row for the sentence boundary.
        """
        self._beliefs, self._channels = beliefs, channels

    def of(self, rows: np.ndarray) -> Batch:
        """Build the network's inputs for the words in `rows`."""
        parts = self._own(rows) | self._messages(rows)
        dense = np.concatenate(list(parts.values()), axis=1, dtype=np.float32)
        widths = {name: part.shape[1] for name, part in parts.items()}
        return Batch(self._features[rows], dense, widths)

    def _own(self, rows: np.ndarray) -> dict[str, np.ndarray]:
        """Return, by name, the dense inputs that never change: frequency and contexts."""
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
        """Return, by name, the mean beliefs about each kind of relative and neighbour of the words.

        The first round has none.
        """
        if self._beliefs is None:
            return {}
        messages = {name: shares[rows] @ sent for name, (shares, sent) in self._channels.items()}
        sides = zip(("before", "after"), self.graph.neighbours(rows), strict=True)
        for name, side in sides:
            messages[f"the words {name} it"] = np.sqrt(row_shares(side.sqrt()) @ self._beliefs)
        return {name: _MESSAGE_SCALE * message for name, message in messages.items()}


def spelling_features(kind: str, letters: str) -> list[str]:
    """List the shape, length and affix features of a word of shape `kind` and these letters."""
    length = len(letters)
    return [
        f"shape {kind}",
        f"shape {kind} with -{letters[-1:]}",
        f"length {min(length, 12)}",
        *[f"ending -{letters[-n:]}" for n in range(1, min(length, 6) + 1)],
        *[f"beginning {letters[:n]}-" for n in range(1, min(length, 4))],
    ]


def word_features(graph: WordGraph, seed_rows: np.ndarray) -> tuple[list[str], sparse.csr_array]:
    """Return the names of the spelling and rule features, and a matrix of words by features.

    A spelling feature is kept only if at least two seed words have it.
    """
    spellings = list(zip(graph.shapes, graph.lowered, strict=True))
    seen = Counter(
        feature for row in seed_rows.tolist() for feature in spelling_features(*spellings[row])
    )
    names = [feature for feature, count in seen.most_common(_MOST_SPELLING_FEATURES) if count > 1]
    column = {name: i for i, name in enumerate(names)}
    found = [[column[f] for f in spelling_features(*word) if f in column] for word in spellings]
    edges = graph.transformations
    blocks = [unit_rows(many_hot(found, len(names))), unit_rows(edges.by_word(len(graph)))]
    return names + [f"rule {name}" for name in edges.names], sparse.hstack(blocks, format="csr")
