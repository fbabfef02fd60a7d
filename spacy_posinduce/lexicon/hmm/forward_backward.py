"""The forward-backward algorithm, over each word's few candidate states."""

import numpy as np

from ...util.compiled import compiled


@compiled
def posteriors(
    offsets: np.ndarray, states: np.ndarray, priors: np.ndarray, affinity: np.ndarray
) -> np.ndarray:
    """Return the chance of each candidate of each word, given all the words around it.

    Word i's candidates are the cells `offsets[i]:offsets[i + 1]` of `states` and `priors`.
    `affinity` is states by states, and its last state is the sentence boundary.
    """
    words = np.arange(len(offsets) - 1)
    forward = _sweep(words, offsets, states, priors, affinity)
    backward = _sweep(words[::-1].copy(), offsets, states, priors, affinity.T.copy())
    # Both passes have counted the word's own prior.
    chances = forward * backward / priors
    for word in words:
        cells = chances[offsets[word] : offsets[word + 1]]
        cells /= cells.sum()
    return chances


@compiled
def _sweep(
    words: np.ndarray,
    offsets: np.ndarray,
    states: np.ndarray,
    priors: np.ndarray,
    affinity: np.ndarray,
) -> np.ndarray:
    """Visit the words in the order given, and return each cell's chance given the words so far.

    The first word follows the sentence boundary, and so does a word after one with no cells.
    """
    chances, previous = np.empty(len(priors)), range(0)
    for word in words:
        start, end = offsets[word], offsets[word + 1]
        for cell in range(start, end):
            total = 0.0 if len(previous) else affinity[-1, states[cell]]
            for other in previous:
                total += chances[other] * affinity[states[other], states[cell]]
            chances[cell] = total * priors[cell]
        cells, previous = chances[start:end], range(start, end)
        cells /= cells.sum()
    return chances
