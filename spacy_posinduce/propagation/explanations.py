"""The evidence that a propagated lexicon keeps, so that its entries can be explained."""

import numpy as np
from scipy import sparse

from ..lexicon.evidence import Evidence
from ..lexicon.ranking import Ranking
from ..util.matrices import keep_top
from .graph import WordGraph

_RELATED_WORDS = 6
FEATURES_KEPT = 5
_FEATURES_AN_ATTRIBUTE = 10


def collect_evidence(
    graph: WordGraph,
    names: list[str],
    by_word: Ranking,
    attributes: list[str] | None = None,
    weights: np.ndarray | None = None,
) -> Evidence:
    """Gather each word's strongest features, related words and cluster, to store in the lexicon.

    `names` are the features' names, and `by_word` ranks them for each word. The Ising model also
    gives `weights`, as edge features by `attributes`, of which the most extreme are kept.
    """
    _, words, relatives, rules = graph.transformations
    by_rule = sparse.csr_array((1 / (2.0 + rules), (words, relatives)), shape=(len(graph),) * 2)
    related = top_ranking(by_rule + graph.case_edges, _RELATED_WORDS)
    signed = sparse.csr_array(np.zeros((0, len(names))) if weights is None else weights.T)
    highest, lowest = (keep_top((s * signed).maximum(0), _FEATURES_AN_ATTRIBUTE) for s in (1, -1))
    by_attribute = top_ranking(highest - lowest, 2 * _FEATURES_AN_ATTRIBUTE)
    return Evidence(
        names, by_word, related, graph.clusters.astype(np.int32), attributes or [], by_attribute
    )


def top_ranking(matrix: sparse.csr_array, n: int = FEATURES_KEPT) -> Ranking:
    """Convert a sparse matrix to a Ranking of each row's n largest entries."""
    cells = keep_top(matrix, n).tocoo()
    return Ranking.from_triples(matrix.shape[0], cells.row, cells.col, cells.data)
