"""The messages that reach a word: weighted means of the present beliefs about related words."""

import numpy as np
from scipy import sparse

from ...util.matrices import incidence, number_keys, one_hot, row_shares, scale_rows
from ..graph import WordGraph

_UNLABELLED_TRUST = 0.3
# For each kind of message, the two matrices whose product it is: words by senders by attributes.
Channels = dict[str, tuple[sparse.csr_array, np.ndarray]]


class Relations:
    """The edges and cliques of the graph, along which messages pass."""

    def __init__(self, graph: WordGraph, seed_rows: np.ndarray) -> None:
        self._unlabelled = np.ones(len(graph), np.float32)
        self._unlabelled[seed_rows] = 0
        # What is believed of a word is worth more the more often it has been seen.
        trust = _UNLABELLED_TRUST * (1 - 1 / (1 + np.sqrt(graph.corpus.counts)))
        trust[seed_rows] = 1
        self._edges = {name: _trusted(edges, trust) for name, edges in _edges(graph).items()}
        self._cliques = _cliques(graph)

    def channels(self, beliefs: np.ndarray) -> Channels:
        """Prepare each kind of message from `beliefs`, which is words by attributes."""
        found = {name: (shares, beliefs) for name, shares in self._edges.items()}
        for name, members in self._cliques.items():
            # Only unlabelled words send in a clique, so no seed word gets its own answer.
            senders = row_shares(scale_rows(members, self._unlabelled).T.tocsr(), smoothing=2)
            found[name] = row_shares(members), senders @ beliefs
        return found


def _edges(graph: WordGraph) -> dict[str, sparse.csr_array]:
    """Return two named matrices of words by words: links by suffix, and by prefix or case."""
    names, words, relatives, rules = graph.transformations
    prefixal = np.array([name.startswith("prefix") for name in names], dtype=bool)[rules]
    by_prefix = incidence(words[prefixal], relatives[prefixal], (len(graph), len(graph)))
    return {
        "forms with another ending": graph.suffix_edges,
        "forms with another beginning, or in another case": by_prefix + graph.case_edges,
    }


def _cliques(graph: WordGraph) -> dict[str, sparse.csr_array]:
    """Return named matrices of words by the groups that they are in: by rule, and by ending."""
    cliques = {"words that take the same rules": graph.transformations.by_word(len(graph))}
    for n in (4, 6):
        endings = number_keys(zip(graph.shapes, graph.affixes("suffix", n), strict=True))
        cliques[f"words with the same last {n} letters"] = one_hot(endings, endings.max() + 1)
    return cliques


def _trusted(edges: sparse.csr_array, trust: np.ndarray) -> sparse.csr_array:
    """Weight each edge by its sender's trust, and scale each word's edges to sum to about one."""
    weighted = edges.copy()
    weighted.data *= trust[weighted.indices]
    return row_shares(weighted, smoothing=0.1)
