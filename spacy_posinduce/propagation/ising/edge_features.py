"""The paper's edge features (section 2): the clusters, affixes and rules that link words.

The words that share a cluster or an affix form a clique, whose edges are never stored.
"""

from collections import Counter
from collections.abc import Collection
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...util.matrices import one_hot
from ..graph import WordGraph

KINDS = ("cluster", "suffix", "prefix", "transformation")


class EdgeFeatures(NamedTuple):
    """The links between words. Clique features are numbered first, then transformations."""

    names: list[str]
    kinds: np.ndarray  # each feature's place in KINDS
    cliques: sparse.csr_array  # words by features
    words: np.ndarray  # the explicit edges: `words[i]` is joined to `relatives[i]` by `features[i]`
    relatives: np.ndarray
    features: np.ndarray

    def only(self, kinds: Collection[str]) -> "EdgeFeatures":
        """Return a copy with only the links of the given kinds. Features keep their numbers."""
        wanted = np.isin(self.kinds, [KINDS.index(kind) for kind in kinds])
        cliques = self.cliques.copy()
        cliques.data *= wanted[cliques.indices]
        cliques.eliminate_zeros()
        kept = wanted[self.features]
        edges = self.words[kept], self.relatives[kept], self.features[kept]
        return EdgeFeatures(self.names, self.kinds, cliques, *edges)

    def count_edges(self) -> int:
        """Count the graph's implied directed edges, one for each feature that links a pair."""
        sizes = np.bincount(self.cliques.indices).astype(np.int64)
        return int((sizes * (sizes - 1)).sum()) + len(self.words)


def edge_features(graph: WordGraph, seed_rows: np.ndarray) -> EdgeFeatures:
    """Link the graph's words by cluster, affixes of 2 and 3 letters, transformation and case."""
    n_clusters = graph.clusters.max() + 1
    groups = [("cluster", [f"cluster:{i}" for i in range(n_clusters)], graph.clusters)]
    groups += [_affixes(graph, kind, n, seed_rows) for n in (2, 3) for kind in ("suffix", "prefix")]
    names = [name for _, group, _ in groups for name in group]
    kinds = [KINDS.index(kind) for kind, group, _ in groups for _ in group]
    rules, cases = graph.transformations, graph.case_edges.tocoo()
    rule_names = [*rules.names, "case"]
    blocks = [one_hot(labels, len(group)) for _, group, labels in groups]
    blocks.append(one_hot(np.full(len(graph), -1), len(rule_names)))
    return EdgeFeatures(
        names + rule_names,
        np.array(kinds + [KINDS.index("transformation")] * len(rule_names)),
        sparse.hstack(blocks, format="csr"),
        np.concatenate([rules.words, cases.row]).astype(np.int64),
        np.concatenate([rules.relatives, cases.col]).astype(np.int64),
        np.concatenate([rules.rules, np.full(cases.nnz, len(rules.names))]) + len(names),
    )


def _affixes(
    graph: WordGraph, kind: str, length: int, seed_rows: np.ndarray
) -> tuple[str, list[str], np.ndarray]:
    """Find the affixes of this kind and length that at least two seed words have.

    Return the kind, the affixes' names, and each word's index among them, or -1.
    """
    affixes = graph.affixes(kind, length)
    seen = Counter(affixes[row] for row in seed_rows.tolist())
    kept = [affix for affix, count in seen.items() if count >= 2 and len(affix) == length]
    column = {affix: i for i, affix in enumerate(kept)}
    labels = np.array([column.get(affix, -1) for affix in affixes])
    return kind, [f"{kind}:{affix}" for affix in kept], labels
