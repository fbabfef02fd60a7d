"""Linear models on an encoder's vectors. They are fitted in one pass, in closed form."""

from typing import Any, NamedTuple

import numpy as np

from ..util.parallel import slices

WORDS_A_BATCH = 4096
# Added to each variance. The vectors are standardised, so those are about 1.
_SHRINKAGE = 0.1


class Probe(NamedTuple):
    """An affine map from word vectors to scores."""

    weights: np.ndarray
    bias: np.ndarray

    def __call__(self, vectors: np.ndarray) -> np.ndarray:
        return vectors.astype(np.float32) @ self.weights + self.bias


def fit_classifier(vectors: np.ndarray, shares: Any) -> Probe:
    """Fit linear discriminant analysis to `shares`, which is words by classes. It gives logits."""
    squares, sums, sizes = _moments(vectors, shares)
    sizes += 1e-3  # A class may have no word.
    means = sums / sizes
    within = (squares - sums @ means.T) / len(vectors)
    weights = np.linalg.solve(within + _SHRINKAGE * np.eye(len(within)), means)
    bias = np.log(sizes / sizes.sum()) - (means * weights).sum(axis=0) / 2
    return Probe(weights.astype(np.float32), bias.astype(np.float32))


def fit_regression(vectors: np.ndarray, targets: Any) -> Probe:
    """Fit ridge regression from centred vectors to `targets`, which has a row for each."""
    squares, sums, totals = (moment / len(vectors) for moment in _moments(vectors, targets))
    covariances = sums - np.outer(vectors.mean(axis=0, dtype=np.float64), totals)
    weights = np.linalg.solve(squares + _SHRINKAGE * np.eye(len(squares)), covariances)
    return Probe(weights.astype(np.float32), totals.astype(np.float32))


def _moments(vectors: np.ndarray, targets: Any) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Sum the vectors' products with themselves and with the targets, and the targets alone."""
    width = vectors.shape[1]
    squares, sums = np.zeros((width, width)), np.zeros((width, targets.shape[1]))
    for part in slices(len(vectors), WORDS_A_BATCH):
        batch = vectors[part].astype(np.float32)
        squares += batch.T @ batch
        sums += batch.T @ targets[part]
    return squares, sums, np.asarray(targets.sum(axis=0), np.float64)
