"""A word's contexts as a short vector, alone and pooled with those of words spelt like it."""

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
# Axes are found from so many of the commonest words.
FITTED_WORDS = 20_000
# Only so many of the commonest words are pooled, to bound the memory.
POOLED_WORDS = 100_000
_LONGEST_AFFIX = 4
# An affix starts from the mean of the one a letter shorter, with this much trust.
_SMOOTHING = 5


def context_vectors(graph: WordGraph) -> np.ndarray:
    """Each word's counts of its neighbours, by cluster and by common word, on their main axes."""
    parts = cached(
        "the contexts", lambda: [graph.corpus.digest, graph.clusters], lambda: _fit_contexts(graph)
    )
    return parts["words"]


def _fit_contexts(graph: WordGraph) -> Parts:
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


def ending(letters: str, length: int) -> str:
    return letters[-length:]


def beginning(letters: str, length: int) -> str:
    return letters[:length]


def pooled_by_affix(
    graph: WordGraph, vectors: np.ndarray, affix: Callable[[str, int], str]
) -> Callable[[np.ndarray], np.ndarray]:
    """From rows to the mean vector of the words with the same shape and affix.

    A rare word has too few contexts to judge by, but its ending has many. `vectors` are those of
    the commonest words.
    """
    trust = graph.trust[: len(vectors)]
    means, shorter_of = np.zeros((1, vectors.shape[1]), np.float32), np.zeros(len(graph), int)
    for length in range(1, _LONGEST_AFFIX + 1):
        affixes = (affix(letters, length) for letters in graph.lowered)
        affix_of = number_keys(zip(graph.shapes, affixes, strict=True))
        first_words = np.unique(affix_of, return_index=True)[1]
        members = one_hot(affix_of[: len(vectors)], len(first_words)).T
        totals = members @ (vectors * trust[:, None]) + _SMOOTHING * means[shorter_of[first_words]]
        means, shorter_of = totals / (members @ trust + _SMOOTHING)[:, None], affix_of
    means = unit_vectors(means)
    return lambda rows: means[affix_of[rows]]


def directions(vectors: np.ndarray, graph: WordGraph) -> np.ndarray:
    """How each of the graph's first words differs from the mean. Zero if the text lacks it."""
    trust = graph.trust[: len(vectors)]
    centred = vectors - trust @ vectors / trust.sum()
    return unit_vectors(centred) * (trust > 0)[:, None]
