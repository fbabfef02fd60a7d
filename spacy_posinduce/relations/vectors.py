"""Word vectors from bigram counts: a truncated SVD of positive pointwise mutual information."""

import numpy as np
from scipy import sparse

from ..corpus.counts import Corpus
from ..util.matrices import principal_axes, row_sums, unit_rows, unit_vectors

_CONTEXT_WORDS = 500
_FITTED_WORDS = 20_000


def neighbour_counts(corpus: Corpus, n: int) -> sparse.csr_array:
    """Count how often each of the n commonest words stands before each word, and then after it."""
    sides = [side[:-1, : min(n, len(corpus))] for side in (corpus.preceding, corpus.bigrams)]
    return sparse.hstack(sides, format="csr", dtype=np.float32)


def word_vectors(corpus: Corpus, size: int = 64) -> np.ndarray:
    """Compute a unit vector for each word, from the common words that stand beside it.

    A word that never stands beside a common one gets zeros.
    """
    counts = neighbour_counts(corpus, _CONTEXT_WORDS)
    contexts = np.asarray(counts.sum(axis=0)) ** 0.75
    expected = np.repeat(row_sums(counts), np.diff(counts.indptr)) * contexts[counts.indices]
    counts.data = np.log(counts.data * contexts.sum() / expected).clip(min=0)
    ppmi = unit_rows(counts)
    axes = principal_axes(ppmi[:_FITTED_WORDS], size)
    return unit_vectors(ppmi @ axes)
