"""The loss that the tagger and the parser share."""

import numpy as np


def cross_entropy(
    logits: np.ndarray, gold: np.ndarray, smoothing: float = 0.0
) -> tuple[float, np.ndarray]:
    """The loss and its gradient. A row whose `gold` is negative has no answer, and neither."""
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
