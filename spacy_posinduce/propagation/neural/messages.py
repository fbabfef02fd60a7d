"""The messages that reach a word, given the present beliefs about every word."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...util.matrices import incidence, number_keys, one_hot, row_shares, scale_rows
from ..graph import WordGraph

_SHORTEST_HEAD = 4
_LONGEST_HEAD = 20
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


def compound_heads(graph: WordGraph) -> sparse.csr_array:
    """An edge from each word to the longest other word that it ends in."""
    index, heads = graph.corpus.index, np.full(len(graph), -1)
    for row, form in enumerate(graph.lowered):
        for cut in range(max(2, len(form) - _LONGEST_HEAD), len(form) - _SHORTEST_HEAD + 1):
            if form[cut:] in index:
                heads[row] = index[form[cut:]]
                break
    return one_hot(heads, len(graph))


def _edges(graph: WordGraph) -> dict[str, sparse.csr_array]:
    names, words, relatives, rules = graph.transformations
    shape = len(graph), len(graph)
    suffixal = np.array([name.startswith("suffix") for name in names], dtype=bool)[rules]
    # Rules are ordered by support, and the best supported are the likeliest to be inflection.
    strength = (10 / np.sqrt(10 + rules[suffixal])).astype(np.float32)
    by_suffix = sparse.csr_array((strength, (words[suffixal], relatives[suffixal])), shape=shape)
    by_prefix = incidence(words[~suffixal], relatives[~suffixal], shape)
    return {
        "forms with another ending": by_suffix,
        "the word in another case": graph.case_edges,
        "words that it ends in or shares a stem with": compound_heads(graph) + by_prefix,
    }


def _cliques(graph: WordGraph) -> dict[str, sparse.csr_array]:
    names, words, _, rules = graph.transformations
    cliques = {"words that take the same rules": incidence(words, rules, (len(graph), len(names)))}
    for n in (4, 6):
        endings = number_keys(zip(graph.shapes, (form[-n:] for form in graph.lowered), strict=True))
        cliques[f"words with the same last {n} letters"] = one_hot(endings, endings.max() + 1)
    return cliques


def _trusted(edges: sparse.csr_array, trust: np.ndarray) -> sparse.csr_array:
    weighted = edges.copy()
    weighted.data *= trust[weighted.indices]
    return row_shares(weighted, smoothing=0.1)
