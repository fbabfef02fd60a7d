"""Fitting a lexicon-constrained HMM's transitions by EM, from bigram counts alone."""

import numpy as np
from scipy import sparse

from ...corpus.counts import Corpus
from ...formats import notation
from ...util.matrices import number_keys, one_hot, row_shares
from ...util.parallel import slices, thread_map
from .model import Transitions

_OWN_STATES = 48
_MOST_BIGRAMS = 500_000
_BIGRAMS_A_BLOCK = 2**15
_ITERATIONS = 4
_SMOOTHING = 3
# A word's scores have already used its contexts; at full strength they would count twice.
_TEMPERING = 0.25
_LATER_SHARE = 0.7


def fit_transitions(
    corpus: Corpus, candidates: sparse.csr_array, inventory: list[str]
) -> Transitions:
    """Estimate by EM how readings follow one another, from the corpus's bigram counts.

    `candidates` is words by readings: P(reading | word).
    """
    states = _states(inventory, candidates.T @ corpus.counts)
    by_state = row_shares(candidates @ one_hot(states, states.max() + 1))
    priors = sparse.csr_array(sparse.block_diag([by_state, np.ones((1, 1), np.float32)]))
    pairs = corpus.bigrams.tocoo()
    # The commonest bigrams, with ties broken evenly over the vocabulary.
    kept = np.lexsort((np.arange(pairs.nnz) % 97, -pairs.data))[:_MOST_BIGRAMS]
    firsts, seconds, counts = priors[pairs.row[kept]], priors[pairs.col[kept]], pairs.data[kept]
    expected = np.outer(firsts.T @ counts, seconds.T @ counts) / counts.sum()
    affinity = np.ones(expected.shape, np.float32)
    for _ in range(_ITERATIONS):
        joint = affinity * _pair_totals(firsts, seconds, counts, affinity)
        affinity = ((joint + _SMOOTHING) / (expected + _SMOOTHING)).astype(np.float32)
    return Transitions(states.astype(np.int32), affinity**_TEMPERING, _LATER_SHARE)


def _pair_totals(
    firsts: sparse.csr_array, seconds: sparse.csr_array, counts: np.ndarray, affinity: np.ndarray
) -> np.ndarray:
    """Return the expected counts of neighbouring states, divided by `affinity`: EM's E step.

    `firsts` and `seconds` are bigrams by states, with each word's prior. `counts` counts the
    bigrams.
    """

    def total(part: slice) -> np.ndarray:
        second = seconds[part].toarray()
        likelihood = np.einsum("ij,ij->i", firsts[part] @ affinity, second)
        return firsts[part].T @ (second * (counts[part] / (likelihood + 1e-9))[:, None])

    return np.sum(thread_map(total, slices(len(counts), _BIGRAMS_A_BLOCK)), axis=0)


def _states(inventory: list[str], tokens: np.ndarray) -> np.ndarray:
    """Return each reading's HMM state, given each reading's number of tokens.

    The commonest readings have a state each, and the others share one for each part of speech.
    """
    common = set(np.argsort(-tokens, kind="stable")[:_OWN_STATES].tolist())
    return number_keys(
        reading if i in common else tuple(notation.values(reading, "POS"))
        for i, reading in enumerate(inventory)
    )
