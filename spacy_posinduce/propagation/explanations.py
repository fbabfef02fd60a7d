"""The evidence that a propagated lexicon keeps."""

import numpy as np
from scipy import sparse

from ..lexicon.evidence import Evidence
from ..lexicon.ranking import Ranking
from ..parallel import slices
from ..relations.matrices import keep_top, scale_rows
from .edge_features import EdgeFeatures
from .graph import WordGraph
from .ising import Trust, clique_shares, edge_shares

_RELATED_WORDS = 6
_CLUES_KEPT = 5
_FEATURES_AN_ATTRIBUTE = 10


def collect_evidence(
    graph: WordGraph,
    names: list[str],
    by_word: Ranking,
    attributes: list[str] | None = None,
    weights: np.ndarray | None = None,
) -> Evidence:
    """`weights` is the Ising model's: edge features by `attributes`."""
    _, words, relatives, rules = graph.transformations
    by_rule = sparse.csr_array((1 / (2.0 + rules), (words, relatives)), shape=(len(graph),) * 2)
    related = top_ranking(by_rule + graph.case_edges, _RELATED_WORDS)
    signed = sparse.csr_array(np.zeros((0, len(names))) if weights is None else weights.T)
    highest, lowest = (keep_top((s * signed).maximum(0), _FEATURES_AN_ATTRIBUTE) for s in (1, -1))
    by_attribute = top_ranking(highest - lowest, 2 * _FEATURES_AN_ATTRIBUTE)
    return Evidence(
        names, by_word, related, graph.clusters.astype(np.int32), attributes or [], by_attribute
    )


def top_ranking(matrix: sparse.csr_array, n: int = _CLUES_KEPT) -> Ranking:
    cells = keep_top(matrix, n).tocoo()
    return Ranking.from_triples(matrix.shape[0], cells.row, cells.col, cells.data)


def ising_clues(
    features: EdgeFeatures,
    weights: np.ndarray,
    attributes: np.ndarray,
    trust: Trust,
    found: np.ndarray,
) -> Ranking:
    """What each edge feature added to the sums of the attributes that a word was given."""
    cliques = clique_shares(features.cliques, trust.in_cliques).tocoo()
    totals = scale_rows(features.cliques, trust.in_cliques).T @ attributes
    rows = np.concatenate([cliques.row, features.words])
    columns = np.concatenate([cliques.col, features.features])
    shares = np.concatenate([cliques.data, edge_shares(features, trust.on_edges)])
    speakers = np.concatenate([cliques.col, features.relatives + len(totals)])
    heard = np.concatenate([totals, attributes])
    for part in slices(len(rows), 2**14):
        shares[part] *= (weights[columns[part]] * heard[speakers[part]] * found[rows[part]]).sum(
            axis=1
        )
    return top_ranking(sparse.csr_array((shares, (rows, columns)), shape=features.cliques.shape))
