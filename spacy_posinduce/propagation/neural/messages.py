"""The messages that reach a word, given the present beliefs about every word."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...util.matrices import incidence, number_keys, one_hot, row_shares, scale_rows
from ..graph import WordGraph

_UNLABELLED_TRUST = 0.3


class Channel(NamedTuple):
    """One kind of message: a weighted mean of the senders' beliefs."""

    name: str
    shares: sparse.csr_array  # words by senders
    beliefs: np.ndarray  # senders by attributes

    def messages_to(self, rows: np.ndarray) -> np.ndarray:
        return self.shares[rows] @ self.beliefs


class Relations:
    """The graph's edges and cliques, each kind a channel."""

    def __init__(self, graph: WordGraph, seed_rows: np.ndarray) -> None:
        self._unlabelled = np.ones(len(graph), np.float32)
        self._unlabelled[seed_rows] = 0
        # What is believed of a word is worth more the more often it has been seen.
        trust = _UNLABELLED_TRUST * (1 - 1 / (1 + np.sqrt(graph.corpus.counts)))
        trust[seed_rows] = 1
        self._edges = {name: _trusted(edges, trust) for name, edges in _edges(graph).items()}
        self._cliques = _cliques(graph)

    def channels(self, beliefs: np.ndarray) -> list[Channel]:
        found = [Channel(name, shares, beliefs) for name, shares in self._edges.items()]
        for name, members in self._cliques.items():
            # Only unlabelled words send in a clique, so no seed word gets its own answer.
            senders = row_shares(scale_rows(members, self._unlabelled).T.tocsr(), smoothing=2)
            found.append(Channel(name, row_shares(members), senders @ beliefs))
        return found


def _edges(graph: WordGraph) -> dict[str, sparse.csr_array]:
    names, words, relatives, rules = graph.transformations
    prefixal = np.array([name.startswith("prefix") for name in names], dtype=bool)[rules]
    by_prefix = incidence(words[prefixal], relatives[prefixal], (len(graph), len(graph)))
    return {
        "forms with another ending": graph.suffix_edges,
        "forms with another beginning, or in another case": by_prefix + graph.case_edges,
    }


def _cliques(graph: WordGraph) -> dict[str, sparse.csr_array]:
    cliques = {"words that take the same rules": graph.transformations.by_word(len(graph))}
    for n in (4, 6):
        endings = number_keys(zip(graph.shapes, (form[-n:] for form in graph.lowered), strict=True))
        cliques[f"words with the same last {n} letters"] = one_hot(endings, endings.max() + 1)
    return cliques


def _trusted(edges: sparse.csr_array, trust: np.ndarray) -> sparse.csr_array:
    weighted = edges.copy()
    weighted.data *= trust[weighted.indices]
    return row_shares(weighted, smoothing=0.1)
