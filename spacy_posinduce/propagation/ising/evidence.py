"""Explaining which edge features gave a word its attributes."""

import numpy as np
from scipy import sparse

from ...lexicon.ranking import Ranking
from ...util.matrices import scale_rows
from ...util.parallel import slices
from ..explanations import top_ranking
from .edge_features import EdgeFeatures
from .model import Trust, clique_shares, edge_shares


def ising_evidence(
    features: EdgeFeatures,
    weights: np.ndarray,
    attributes: np.ndarray,
    trust: Trust,
    found: np.ndarray,
) -> Ranking:
    """Rank each word's edge features by how much they added to the attributes that it was given.

    `attributes` holds the final strengths and `found` the decisions, both as words by attributes.
    """
    cliques = clique_shares(features.cliques, trust.in_cliques).tocoo()
    totals = scale_rows(features.cliques, trust.in_cliques).T @ attributes
    rows = np.concatenate([cliques.row, features.words])
    columns = np.concatenate([cliques.col, features.features])
    shares = np.concatenate([cliques.data, edge_shares(features, trust.on_edges)])
    senders = np.concatenate([cliques.col, features.relatives + len(totals)])
    sent = np.concatenate([totals, attributes])
    for part in slices(len(rows), 2**14):
        terms = weights[columns[part]] * sent[senders[part]] * found[rows[part]]
        shares[part] *= terms.sum(axis=1)
    return top_ranking(sparse.csr_array((shares, (rows, columns)), shape=features.cliques.shape))
