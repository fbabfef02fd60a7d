"""The forward-backward algorithm, over each word's few candidate states."""

import numpy as np

from ...util.compiled import compiled


@compiled
def posteriors(
    offsets: np.ndarray, states: np.ndarray, priors: np.ndarray, affinity: np.ndarray
) -> np.ndarray:
    """Word i's candidates are the cells from `offsets[i]` up to `offsets[i + 1]`."""
    n_words = len(offsets) - 1
    forward, backward = np.empty(len(priors)), np.empty(len(priors))
    for word in range(n_words):
        neighbour = (offsets[word - 1], offsets[word]) if word else (0, 0)
        _pass_on(offsets[word], offsets[word + 1], neighbour, forward, states, priors, affinity)
    reverse = affinity.T.copy()
    for word in range(n_words - 1, -1, -1):
        neighbour = (offsets[word + 1], offsets[word + 2]) if word + 1 < n_words else (0, 0)
        _pass_on(offsets[word], offsets[word + 1], neighbour, backward, states, priors, reverse)
    # Both passes have counted the word's own prior.
    chances = forward * backward / priors
    for word in range(n_words):
        _normalize(chances, offsets[word], offsets[word + 1])
    return chances


@compiled
def _pass_on(
    start: int,
    end: int,
    neighbour: tuple[int, int],
    chances: np.ndarray,
    states: np.ndarray,
    priors: np.ndarray,
    affinity: np.ndarray,
) -> None:
    """Fill one word's cells from its neighbour's, or from the boundary if that has none."""
    for cell in range(start, end):
        total = affinity[-1, states[cell]] if neighbour[0] == neighbour[1] else 0.0
        for other in range(neighbour[0], neighbour[1]):
            total += chances[other] * affinity[states[other], states[cell]]
        chances[cell] = total * priors[cell]
    _normalize(chances, start, end)


@compiled
def _normalize(chances: np.ndarray, start: int, end: int) -> None:
    total = chances[start:end].sum()
    for cell in range(start, end):
        chances[cell] /= total
