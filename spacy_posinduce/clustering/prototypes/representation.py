"""Abend et al.'s distributional representation, in a batch form that needs only bigram counts."""

import unicodedata

import numpy as np
from scipy import sparse

from ...util.matrices import keep_top, one_hot, row_shares, row_sums, unit_rows
from ...util.parallel import slices, thread_map
from ..folding import Folded

TOP_COORDINATES = 50
_TOP_NEIGHBOURS = 200
_STOPS = ("FULL STOP", "COMMA", "COLON", "QUESTION", "EXCLAMATION", "DASH", "ELLIPSIS", "DANDA")


def is_stopping(mark: str) -> bool:
    """Return whether a punctuation mark ends a phrase, going by its Unicode name."""
    return mark == "--" or any(stop in unicodedata.name(c, "") for c in mark for stop in _STOPS)


def represent(folded: Folded, n_known: int) -> sparse.csr_array:
    """Build a sparse vector of contexts for each of the first `n_known` types.

    Its columns are right adjacency, right interchangeability, and the same two for the left, each
    as wide as the vocabulary. Last come the rates of stopping punctuation to the right and to the
    left.
    """
    corpus = folded.corpus
    marks = corpus.words[folded.n_types :]
    stops = np.array([False] * folded.n_types + [*map(is_stopping, marks), True])
    shares = [row_shares(side) for side in (corpus.bigrams, corpus.preceding)]
    only_words = one_hot(np.where(stops, -1, np.arange(len(stops))), len(stops))
    right, left = (keep_top(side @ only_words, _TOP_NEIGHBOURS) for side in shares)
    sides = [_side(right, left, n_known), _side(left, right, n_known)]
    stop_rates = np.stack([row_sums(side[:n_known][:, stops]) for side in shares], axis=1)
    return sparse.hstack([*sides, sparse.csr_array(stop_rates)], format="csr")


def collapse(
    vectors: sparse.csr_array, words: np.ndarray, clusters: np.ndarray
) -> sparse.csr_array:
    """Sum the coordinates of the `words` of each cluster into one, and scale to unit vectors."""
    width = (vectors.shape[1] - 2) // 4
    target = np.arange(width)
    target[words] = words[np.unique(clusters, return_index=True)[1]][clusters]
    columns = np.concatenate([*(target + i * width for i in range(4)), 4 * width + np.arange(2)])
    return unit_rows(vectors @ one_hot(columns, len(columns)))


def _side(towards: sparse.csr_array, back: sparse.csr_array, n_known: int) -> sparse.csr_array:
    """Compute the adjacency and interchangeability coordinates for one side of each word.

    `towards` holds each word's neighbours on that side, and `back` those on the other. Two words
    are interchangeable when they share neighbours. A word is adjacent to its neighbours, and to the
    words that are interchangeable with those.
    """
    alike_neighbours = _product(back, towards)
    alike_neighbours = alike_neighbours - sparse.diags_array(alike_neighbours.diagonal())
    adjacency = towards[:n_known] + _product(towards[:n_known], alike_neighbours)
    interchangeability = _product(towards[:n_known], back)
    return keep_top(sparse.hstack([adjacency, interchangeability], format="csr"), TOP_COORDINATES)


def _product(first: sparse.csr_array, second: sparse.csr_array) -> sparse.csr_array:
    """Multiply two sparse matrices, keeping only the largest entries of each row."""
    second = keep_top(second, TOP_COORDINATES)

    def rows(part: slice) -> sparse.csr_array:
        return keep_top(first[part] @ second, TOP_COORDINATES)

    return sparse.vstack(thread_map(rows, slices(first.shape[0], 2000)), format="csr")
