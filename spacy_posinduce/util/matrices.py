"""Small operations on sparse and dense matrices that several methods share."""

import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import chain, count
from typing import TypeVar

import numpy as np
from scipy import sparse

from .compiled import compiled

T = TypeVar("T")


def one_hot(labels: np.ndarray, size: int) -> sparse.csr_array:
    """Build a sparse matrix with a row for each label, and a 1 in that label's column.

    A negative label gives an empty row.
    """
    known = labels >= 0
    offsets = np.concatenate([[0], np.cumsum(known)]).astype(np.int32)
    cells = np.ones(offsets[-1], np.float32), labels[known].astype(np.int32), offsets
    return sparse.csr_array(cells, shape=(len(labels), size))


def incidence(rows: np.ndarray, columns: np.ndarray, shape: tuple[int, int]) -> sparse.csr_array:
    """Build a sparse matrix that counts how often each (row, column) pair is given."""
    places = rows.astype(np.int32), columns.astype(np.int32)
    return sparse.csr_array((np.ones(len(rows), np.float32), places), shape=shape)


def many_hot(rows: list[list[int]], size: int) -> sparse.csr_array:
    """Build a sparse matrix of `size` columns, with a 1 in each column that a row lists."""
    row_of = np.repeat(np.arange(len(rows)), list(map(len, rows)))
    return incidence(row_of, np.fromiter(chain.from_iterable(rows), np.int32), (len(rows), size))


def count_items(rows: Iterable[list[T]]) -> tuple[list[T], sparse.csr_array]:
    """Return the distinct items in the order met, and a matrix of their counts, rows by items."""
    column: defaultdict[T, int] = defaultdict(count().__next__)
    columns: list[int] = []
    offsets = [0]
    for row in rows:
        columns += map(column.__getitem__, row)
        offsets.append(len(columns))
    # scikit-learn's liblinear takes only 32-bit indices.
    cells = np.ones(len(columns)), np.array(columns, np.int32), np.array(offsets, np.int32)
    return list(column), sparse.csr_array(cells, shape=(len(offsets) - 1, len(column)))


def number_keys(keys: Iterable[object]) -> np.ndarray:
    """Give each distinct key a number from 0, in the order met, and None the number -1."""
    index: dict[object, int] = {None: -1}
    return np.array([index.setdefault(key, len(index) - 1) for key in keys], dtype=np.int64)


def row_sums(matrix: sparse.sparray) -> np.ndarray:
    """Sum each row of a sparse matrix, as a flat array."""
    return np.asarray(matrix.sum(axis=1)).ravel()


def scale_rows(matrix: sparse.csr_array, factors: np.ndarray) -> sparse.csr_array:
    """Multiply each row by its factor, giving a new float32 matrix."""
    data = (matrix.data * np.repeat(factors, np.diff(matrix.indptr))).astype(np.float32)
    return sparse.csr_array((data, matrix.indices, matrix.indptr), shape=matrix.shape)


def row_shares(matrix: sparse.csr_array, smoothing: float = 1e-9) -> sparse.csr_array:
    """Divide each row by its sum plus `smoothing`, so that it sums to one or a little less."""
    return scale_rows(matrix, 1 / (row_sums(matrix) + smoothing))


def unit_rows(matrix: sparse.csr_array) -> sparse.csr_array:
    """Scale each row of a sparse matrix to length one. An empty row stays empty."""
    return scale_rows(matrix, 1 / np.sqrt(row_sums(matrix.power(2)) + 1e-12))


def unit_vectors(vectors: np.ndarray) -> np.ndarray:
    """Scale each dense vector to length one. A vector of zeros stays zero."""
    return vectors / (np.linalg.norm(vectors, axis=-1, keepdims=True) + np.float32(1e-9))


def softmax(logits: np.ndarray, temperature: float = 1.0) -> np.ndarray:
    """Turn each row of logits into chances. scipy's own would slow the start of `annotate`."""
    odds = np.exp((logits - logits.max(axis=-1, keepdims=True)) / np.float32(temperature))
    return odds / odds.sum(axis=-1, keepdims=True)


def dropout_mask(
    shape: tuple[int, ...], rate: float, rng: np.random.Generator | None = None
) -> np.ndarray:
    """Draw a mask that is zero at the given rate, and elsewhere keeps the mean at one.

    With no generator, it is seeded from numpy's global state, which spaCy fixes.
    """
    rng = rng or np.random.default_rng(np.random.randint(2**31))
    # Bytes are the quickest draws.
    noise = np.frombuffer(rng.bytes(math.prod(shape)), np.uint8).reshape(shape)
    least = min(round(256 * rate), 255)
    return (noise >= least) * np.float32(256 / (256 - least))


def principal_axes(rows: sparse.csr_array, size: int) -> np.ndarray:
    """Return the matrix's first `size` right singular vectors, as columns."""
    gram = np.zeros((rows.shape[1],) * 2, dtype=np.float32)
    for start in range(0, rows.shape[0], 4096):
        block = rows[start : start + 4096].toarray()
        gram += block.T @ block
    _, axes = np.linalg.eigh(gram)
    return np.ascontiguousarray(axes[:, ::-1][:, :size])


def top_columns(scores: np.ndarray, n: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the columns of each row's n highest scores, best first, and those scores."""
    columns = np.zeros((len(scores), min(n, scores.shape[1])), dtype=np.int32)
    _fill_top_columns(np.ascontiguousarray(scores, dtype=np.float32), columns)
    return columns, np.take_along_axis(scores, columns, axis=1)


def keep_top(matrix: sparse.csr_array, n: int) -> sparse.csr_array:
    """Keep the n largest entries of each row."""
    kept = matrix.astype(np.float32).copy()
    _zero_all_but_top(kept.indptr.astype(np.int64), kept.data, n)
    kept.eliminate_zeros()
    return kept


@compiled
def _fill_top_columns(scores: np.ndarray, out: np.ndarray) -> None:
    """Fill each row of `out` with the columns of that row's highest scores, best first."""
    n = out.shape[1]
    for row in range(len(scores)):
        values, best = scores[row], out[row]
        for column in range(len(values)):
            if column < n or values[column] > values[best[n - 1]]:
                place = min(column, n - 1)
                while place and values[column] > values[best[place - 1]]:
                    best[place] = best[place - 1]
                    place -= 1
                best[place] = column


@compiled
def _zero_all_but_top(offsets: np.ndarray, data: np.ndarray, n: int) -> None:
    """Set all but the n largest values of each row of a CSR matrix to zero, in place."""
    for row in range(len(offsets) - 1):
        values = data[offsets[row] : offsets[row + 1]]
        if len(values) > n:
            for i in np.argsort(-values, kind="mergesort")[n:]:
                values[i] = 0
