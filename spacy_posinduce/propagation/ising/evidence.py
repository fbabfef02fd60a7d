"""Which edge features gave a word its attributes."""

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
    """What each edge feature added to the sums of the attributes that a word was given."""
    cliques = clique_shares(features.cliques, trust.in_cliques).tocoo()
    totals = scale_rows(features.cliques, trust.in_cliques).T @ attributes
    rows = np.concatenate([cliques.row, features.words])
    columns = np.concatenate([cliques.col, features.features])
    shares = np.concatenate([cliques.data, edge_shares(features, trust.on_edges)])
    senders = np.concatenate([cliques.col, features.relatives + len(totals)])
    sent = np.concatenate([totals, attributes])
    for part in slices(len(rows), 2**14):
        shares[part] *= (weights[columns[part]] * sent[senders[part]] * found[rows[part]]).sum(
            axis=1
        )
    return top_ranking(sparse.csr_array((shares, (rows, columns)), shape=features.cliques.shape))
