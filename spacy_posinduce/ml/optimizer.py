"""Adam with averaging in one pass over the weights. thinc's takes a third of a training step."""

from typing import Any

import numpy as np
from thinc.api import Optimizer

from ..util.compiled import compiled


class FusedAdam(Optimizer):
    """Adam with averaged weights and decoupled weight decay. It does not clip gradients."""

    def __call__(
        self, key: tuple[int, str], weights: Any, gradient: Any, *, lr_scale: float = 1.0
    ) -> tuple[Any, Any]:
        """Update one parameter in place, and zero its gradient.

        An array that is not a contiguous numpy array is left to thinc's own Adam.
        """
        if not (isinstance(weights, np.ndarray) and weights.flags.carray and gradient.flags.carray):
            return super().__call__(key, weights, gradient, lr_scale=lr_scale)
        assert self.averages is not None
        self.nr_update[key] += 1
        step = self.nr_update[key]
        for table in (self.mom1, self.mom2, self.averages):
            if key not in table:
                table[key] = np.zeros_like(weights)  # type: ignore[assignment]
        arrays: Any = weights, gradient, self.mom1[key], self.mom2[key], self.averages[key]
        rate = lr_scale * self.learn_rate
        unbiased = rate * (1 - self.b2**step) ** 0.5 / (1 - self.b1**step)
        # As in thinc, the average is over about the last tenth of training.
        novelty = max(9 / (10 + step), 1e-4)
        settings = unbiased, self.b1, self.b2, self.eps, 1 - rate * self.L2, novelty
        _step(*map(np.ravel, arrays), *map(np.float32, settings))
        return weights, gradient


@compiled
def _step(
    weights: np.ndarray,
    gradient: np.ndarray,
    mean: np.ndarray,
    square: np.ndarray,
    average: np.ndarray,
    rate: float,
    beta1: float,
    beta2: float,
    epsilon: float,
    decay: float,
    novelty: float,
) -> None:
    """Take one Adam step in place: update the moments, the weights and their running average.

    `decay` multiplies the weights, and `novelty` is their share in the new average. The gradient is
    set to zero.
    """
    # `tiny` keeps unused weights' moments from decaying into slow subnormal numbers.
    one, tiny = np.float32(1), np.float32(1e-25)
    for i in range(len(weights)):
        mean[i] = beta1 * mean[i] + (one - beta1) * gradient[i] + tiny
        square[i] = beta2 * square[i] + (one - beta2) * gradient[i] * gradient[i] + tiny
        weights[i] = decay * (weights[i] - rate * mean[i] / (np.sqrt(square[i]) + epsilon))
        average[i] += novelty * (weights[i] - average[i])
        gradient[i] = 0
