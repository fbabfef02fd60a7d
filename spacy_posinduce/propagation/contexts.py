"""Vectors of each word's contexts, and their means over the words that share an affix."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from ..corpus.cache import cached
from ..files.native import Parts
from ..util.matrices import number_keys, one_hot, principal_axes, unit_rows, unit_vectors
from ..util.parallel import thread_map
from .graph import WordGraph

_COMMON_WORDS = 200
_CONTEXT_WIDTH = 96
# The SVD is fitted on this many of the commonest words.
FITTED_WORDS = 20_000
# Only this many of the commonest words are pooled, to bound the memory.
POOLED_WORDS = 100_000
_LONGEST_AFFIX = 4
# An affix's mean is smoothed towards that of the affix one letter shorter, with this weight.
_SMOOTHING = 5


def context_vectors(graph: WordGraph) -> np.ndarray:
    """Return a vector for each word that sums up its neighbours, from the cache if it is there."""
    parts = cached(
        "the contexts", lambda: [graph.corpus.digest, graph.clusters], lambda: _fit_contexts(graph)
    )
    return parts["words"]


def _fit_contexts(graph: WordGraph) -> Parts:
    """Count each word's neighbours by cluster and by common word, and reduce the counts by SVD."""
    boundary, n_common = graph.clusters.max() + 1, min(_COMMON_WORDS, len(graph))
    common = np.pad(np.arange(n_common), (0, len(graph) + 1 - n_common), constant_values=-1)
    by_cluster = one_hot(np.append(graph.clusters, boundary), boundary + 1)
    kinds = sparse.hstack([by_cluster, one_hot(common, n_common)], format="csr")

    def profiles(rows: np.ndarray) -> sparse.csr_array:
        roots = [(side.astype(np.float32) @ kinds).sqrt() for side in graph.neighbours(rows)]
        return sparse.hstack(list(map(unit_rows, roots)), format="csr")

    axes = principal_axes(profiles(np.arange(len(graph))[:FITTED_WORDS]), _CONTEXT_WIDTH)
    vectors = thread_map(lambda rows: profiles(rows) @ axes, graph.batches(_CONTEXT_WIDTH))
    return {"words": np.concatenate(vectors)}


def pooled_by_affix(
    graph: WordGraph, vectors: np.ndarray, kind: str
) -> Callable[[np.ndarray], np.ndarray]:
    """Return a function from word rows to the mean vector of words with that shape and affix.

    A rare word has too few contexts to judge by, but its ending has many. `vectors` are those of
    the commonest words, and `kind` is "suffix" or "prefix".
    """
    trust = graph.trust[: len(vectors)]
    means, shorter_of = np.zeros((1, vectors.shape[1]), np.float32), np.zeros(len(graph), int)
    for length in range(1, _LONGEST_AFFIX + 1):
        affix_of = number_keys(zip(graph.shapes, graph.affixes(kind, length), strict=True))
        first_words = np.unique(affix_of, return_index=True)[1]
        members = one_hot(affix_of[: len(vectors)], len(first_words)).T
        totals = members @ (vectors * trust[:, None]) + _SMOOTHING * means[shorter_of[first_words]]
        means, shorter_of = totals / (members @ trust + _SMOOTHING)[:, None], affix_of
    means = unit_vectors(means)
    return lambda rows: means[affix_of[rows]]


def directions(vectors: np.ndarray, graph: WordGraph) -> np.ndarray:
    """Centre the vectors of the graph's first words on their mean, and scale them to length one.

    A word that the text lacks gets zeros.
    """
    trust = graph.trust[: len(vectors)]
    centred = vectors - trust @ vectors / trust.sum()
    return unit_vectors(centred) * (trust > 0)[:, None]
