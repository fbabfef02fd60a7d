"""The best dependency tree under arc scores: Chu, Liu and Edmonds's algorithm, with one root."""

from typing import Any

import numpy as np

from ..util.compiled import compiled


def best_tree(arcs: np.ndarray) -> np.ndarray:
    """Find the highest-scoring tree with one root, and return each word's head.

    `arcs` is dependents by heads, with the scores for being the root on its diagonal. The root is
    returned as its own head.
    """
    n = len(arcs)
    arcs = np.nan_to_num(arcs).astype(np.float64) if not np.isfinite(arcs).all() else arcs
    # Node n is above the root, and later nodes will stand for contracted cycles.
    scores = np.full((2 * n, 2 * n), -np.inf)
    scores[:n, :n] = arcs
    # Each root costs more than any tree could gain by it, so the best tree has only one.
    scores[:n, n] = scores.diagonal()[:n] - (1 + n * (float(arcs.max()) - float(arcs.min())))
    heads = _spanning_tree(scores, n)
    return np.where(heads == n, np.arange(n), heads)


@compiled
def _spanning_tree(scores: np.ndarray, n: int) -> np.ndarray:
    """Return the n words' heads in the maximum spanning tree below node n.

    `scores` is overwritten.
    """
    size = len(scores)
    # The arc between words that an arc between nodes stands for, as dependent * size + head.
    arcs = np.arange(size * size).reshape(size, size)
    source, cycle_of = np.full(size, -1), np.full(size, -1)
    node, n_nodes = 0, n + 1
    while node < n_nodes:
        if node != n:
            source[node] = _best_source(scores[node], cycle_of, node, n_nodes)
            if _closes_cycle(node, source, cycle_of):
                _contract(node, n_nodes, scores, arcs, source, cycle_of)
                n_nodes += 1
        node += 1
    return _expand(n, n_nodes, arcs, source, cycle_of)


@compiled
def _best_source(scores: np.ndarray, cycle_of: np.ndarray, node: int, n_nodes: int) -> int:
    """Return the node's highest-scoring head among those that are not inside a contracted cycle."""
    best = -1
    for other in range(n_nodes):
        if other != node and cycle_of[other] < 0 and (best < 0 or scores[other] > scores[best]):
            best = other
    return best


@compiled
def _outermost(node: int, cycle_of: np.ndarray) -> int:
    """Return the outermost contracted cycle that holds the node, or the node if none does."""
    while cycle_of[node] >= 0:
        node = cycle_of[node]
    return node


@compiled
def _closes_cycle(node: int, source: np.ndarray, cycle_of: np.ndarray) -> Any:
    """Return whether following the chosen heads from `node` leads back to it."""
    above = source[node]
    while above != node and source[above] >= 0:
        above = _outermost(source[above], cycle_of)
    return above == node


@compiled
def _contract(
    start: int,
    new: int,
    scores: np.ndarray,
    arcs: np.ndarray,
    source: np.ndarray,
    cycle_of: np.ndarray,
) -> None:
    """Merge the cycle through `start` into the node `new`, and fill in that node's arcs.

    An arc into the cycle scores what it gains over the cycle's arc that it would replace.
    """
    member = start
    while member != new:
        cycle_of[member] = new
        for other in range(new):
            gain = scores[member, other] - scores[member, source[member]]
            if member == start or gain > scores[new, other]:
                scores[new, other], arcs[new, other] = gain, arcs[member, other]
            if member == start or scores[other, member] > scores[other, new]:
                scores[other, new], arcs[other, new] = scores[other, member], arcs[other, member]
        member = _outermost(source[member], cycle_of)


@compiled
def _expand(
    n: int, n_nodes: int, arcs: np.ndarray, source: np.ndarray, cycle_of: np.ndarray
) -> np.ndarray:
    """Undo the contractions, outermost first, and return each word's head.

    A node keeps its chosen arc unless an arc from outside its cycle replaced it.
    """
    heads, replaced = np.empty(n, np.int64), np.zeros(n_nodes, np.bool_)
    for node in range(n_nodes - 1, -1, -1):
        if node != n and not replaced[node]:
            word, head = divmod(arcs[node, source[node]], len(arcs))
            heads[word] = head
            while word != node:
                replaced[word] = True
                word = cycle_of[word]
    return heads
