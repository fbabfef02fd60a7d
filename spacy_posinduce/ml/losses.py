"""The losses that the tagger and the parser share."""

import numpy as np


def cross_entropy(
    logits: np.ndarray, gold: np.ndarray, smoothing: float = 0.0
) -> tuple[float, np.ndarray]:
    """Return the summed softmax cross-entropy of the rows, and its gradient on the logits.

    `gold` is each row's right column. A row for which it is negative adds nothing to either.
    """
    known = np.flatnonzero(gold >= 0)
    shifted = logits - logits.max(axis=1, keepdims=True)
    # Smaller chances would be subnormal numbers, which slow every later product.
    gradient = np.exp(np.maximum(shifted, -30))
    totals = gradient.sum(axis=1, keepdims=True)
    gradient /= totals
    expected = (1 - smoothing) * shifted[known, gold[known]]
    if smoothing:
        expected += smoothing * shifted[known].mean(axis=1)
        gradient -= smoothing / logits.shape[1]
    gradient[known, gold[known]] -= 1 - smoothing
    gradient[gold < 0] = 0
    return float((np.log(totals[known, 0]) - expected).sum()), gradient


def partial_cross_entropy(logits: np.ndarray, allowed: np.ndarray) -> tuple[float, np.ndarray]:
    """Return the cross-entropy and its gradient where any of a row's allowed labels is right.

    `allowed` is a mask of the same shape as the logits. A row that allows no label is skipped.
    """
    rows, gradient = np.flatnonzero(allowed.any(axis=1)), np.zeros_like(logits)
    odds = np.exp(np.maximum(logits[rows] - logits[rows].max(axis=1, keepdims=True), -30))
    right = odds * allowed[rows]
    totals, right_totals = odds.sum(axis=1, keepdims=True), right.sum(axis=1, keepdims=True)
    gradient[rows] = odds / totals - right / right_totals
    return float(np.log(totals / right_totals).sum()), gradient
