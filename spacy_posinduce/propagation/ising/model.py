"""Equation 1 of Faruqui et al. (2016): model estimation, propagation and paradigm projection.

Attributes run from -1 (absent) to 1. Each sum over neighbours is divided by their number, or
weights learnt among the few seed words would saturate on the whole graph.
"""

import logging
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...util.compiled import compiled
from ...util.matrices import incidence, one_hot, scale_rows
from ...util.parallel import slices
from .edge_features import KINDS, EdgeFeatures

log = logging.getLogger(__name__)

TOLERANCE = 0.1
_MOST_ROUNDS = 20
_BATCH = 128
_EPOCHS = 5
_LEARN_RATE = 0.3
_L2 = 0.5
_EDGE_SMOOTHING = 0.3


class Trust(NamedTuple):
    """How many neighbours each word counts as, in a clique and at the end of an edge."""

    in_cliques: np.ndarray
    on_edges: np.ndarray


class Messages(NamedTuple):
    """The messages among seed words: a vector for each word and feature."""

    received: sparse.csr_array  # seed words by messages
    features: np.ndarray
    values: np.ndarray  # messages by attributes


def clique_shares(cliques: sparse.csr_array, trust: np.ndarray) -> sparse.csr_array:
    """Return the factor that averages a word's neighbours in each clique, as words by features.

    It is one over the total trust of the clique's other words, plus one for smoothing.
    """
    others = (cliques.T @ trust)[cliques.indices] - np.repeat(trust, np.diff(cliques.indptr))
    shares = (1 / (others + 1)).astype(np.float32)
    return sparse.csr_array((shares, cliques.indices, cliques.indptr), shape=cliques.shape)


def edge_shares(graph: EdgeFeatures, trust: np.ndarray) -> np.ndarray:
    """Return each explicit edge's share of the total trust on the edges that reach its word."""
    degrees = np.bincount(graph.words, trust[graph.relatives], minlength=len(trust))
    return (trust[graph.relatives] / (degrees[graph.words] + _EDGE_SMOOTHING)).astype(np.float32)


def field(
    graph: EdgeFeatures, weights: np.ndarray, attributes: np.ndarray, trust: Trust
) -> np.ndarray:
    """Sum the weighted attributes of each word's neighbours (equation 1), as words by attributes.

    Each neighbour counts as much as its trust. Over a clique the sum is `weights[f] * (total[f] -
    attributes[w])`, so its cost is linear in the words.
    """
    shares = clique_shares(graph.cliques, trust.in_cliques)
    totals = scale_rows(graph.cliques, trust.in_cliques).T @ attributes
    result = shares @ (weights * totals)
    for rows in slices(len(result), 2**14):
        result[rows] -= (shares[rows] @ weights) * attributes[rows] * trust.in_cliques[rows, None]
    edges = graph.words, graph.relatives, graph.features
    _add_edges(*edges, edge_shares(graph, trust.on_edges), weights, attributes, result)
    return result


@compiled
def _add_edges(
    words: np.ndarray,
    relatives: np.ndarray,
    features: np.ndarray,
    shares: np.ndarray,
    weights: np.ndarray,
    attributes: np.ndarray,
    out: np.ndarray,
) -> None:
    """Add to each word's row of `out` the weighted attributes that its explicit edges bring."""
    for edge in range(len(words)):
        if shares[edge]:
            row, weight = out[words[edge]], weights[features[edge]]
            received = attributes[relatives[edge]]
            for i in range(len(row)):
                row[i] += shares[edge] * weight[i] * received[i]


def seed_messages(graph: EdgeFeatures, rows: np.ndarray, attributes: np.ndarray) -> Messages:
    """Compute what each seed word receives from the other seed words, along each edge feature.

    `rows` are the seed words' rows in the graph, and `attributes` is those words by attributes.
    """
    place = np.full(graph.cliques.shape[0], -1)
    place[rows] = np.arange(len(rows))
    members = graph.cliques[rows]
    shares = clique_shares(members, np.ones(len(rows), np.float32)).tocoo()
    from_others = (members.T @ attributes)[shares.col] - attributes[shares.row]
    from_cliques = shares.data[:, None] * from_others
    inner = (place[graph.words] >= 0) & (place[graph.relatives] >= 0)
    strength = edge_shares(graph, (place >= 0).astype(np.float32))[inner]
    from_edges = strength[:, None] * attributes[place[graph.relatives[inner]]]
    receivers = np.concatenate([shares.row, place[graph.words[inner]]])
    return Messages(
        incidence(receivers, np.arange(len(receivers)), (len(rows), len(receivers))),
        np.concatenate([shares.col, graph.features[inner]]),
        np.concatenate([from_cliques, from_edges]),
    )


def loss_and_gradient(
    weights: np.ndarray,
    messages: Messages,
    batch: np.ndarray,
    gold: np.ndarray,
    importance: np.ndarray,
) -> tuple[float, np.ndarray]:
    """Return the squared loss (equation 2) on a batch of seed words, and the weights' gradient."""
    received = messages.received[batch].tocoo()
    features, values = messages.features[received.col], messages.values[received.col]
    estimate = np.tanh(one_hot(received.row, len(batch)).T @ (weights[features] * values))
    error = importance[batch, None].astype(gold.dtype) * (estimate - gold[batch])
    d_field = 2 * error * (1 - estimate**2)
    gradient = one_hot(features, len(weights)).T @ (d_field[received.row] * values)
    return float((error * (estimate - gold[batch])).sum()), gradient


def estimate_weights(
    graph: EdgeFeatures,
    rows: np.ndarray,
    gold: np.ndarray,
    importance: np.ndarray,
    random_seed: int,
) -> np.ndarray:
    """Learn the weights of edge features by attributes from the seed, by AdaGrad with L2.

    `rows` are the seed words, `gold` their attributes and `importance` their weights in the loss. A
    feature's weight is its own part plus a part that all features of its kind share.
    """
    messages, rng = seed_messages(graph, rows, gold), np.random.default_rng(random_seed)
    own = one_hot(np.arange(len(graph.names)), len(graph.names))
    parts = sparse.hstack([own, one_hot(graph.kinds, len(KINDS))], format="csr")
    theta = np.zeros((parts.shape[1], gold.shape[1]), np.float32)
    squares = np.full_like(theta, 1)
    for _ in range(_EPOCHS):
        order = rng.permutation(len(rows))
        for batch in slices(len(rows), max(_BATCH, len(rows) // 30)):
            _, gradient = loss_and_gradient(parts @ theta, messages, order[batch], gold, importance)
            gradient = parts.T @ gradient + np.float32(_L2 * len(order[batch]) / len(rows)) * theta
            squares += gradient**2
            theta -= np.float32(_LEARN_RATE) * gradient / np.sqrt(squares)
    return parts @ theta


def propagate_attributes(
    graph: EdgeFeatures, weights: np.ndarray, rows: np.ndarray, gold: np.ndarray
) -> np.ndarray:
    """Spread the seed's attributes over the graph, and return words by attributes, from -1 to 1.

    The seed words in `rows` stay at `gold`. The others are updated until their mean squared change
    is below TOLERANCE.
    """
    size = graph.cliques.shape[0]
    attributes = np.zeros((size, gold.shape[1]), np.float32)
    attributes[rows] = gold
    trust = _trust(size, rows, 0, 0)
    for _ in range(_MOST_ROUNDS):
        updated = field(graph, weights, attributes, trust)
        np.tanh(updated, out=updated)
        updated[rows] = gold
        attributes -= updated
        change = np.vdot(attributes, attributes) / max(size - len(rows), 1)
        attributes = updated
        if change < TOLERANCE:
            return attributes
        trust = settled_trust(size, rows)
    log.warning("Propagation had not converged after %d rounds", _MOST_ROUNDS)
    return attributes


def settled_trust(size: int, seed_rows: np.ndarray) -> Trust:
    """Return how much each word counts as a neighbour after the first round of propagation.

    Unlabelled words count for less, since they outnumber the seed a hundredfold.
    """
    return _trust(size, seed_rows, 0.5 * len(seed_rows) / size, 0.3)


def _trust(size: int, seed_rows: np.ndarray, in_cliques: float, on_edges: float) -> Trust:
    """Give the seed words a trust of 1, and all other words the two values given."""
    trust = Trust(np.full(size, in_cliques, np.float32), np.full(size, on_edges, np.float32))
    trust.in_cliques[seed_rows] = trust.on_edges[seed_rows] = 1
    return trust


def project(attributes: np.ndarray, paradigms: np.ndarray) -> np.ndarray:
    """Return the index of the paradigm that is nearest to each word's attributes.

    All paradigms have the same length, so the nearest has the largest dot product.
    """
    parts = slices(len(attributes), 2**12)
    return np.concatenate([(attributes[rows] @ paradigms.T).argmax(axis=1) for rows in parts])
