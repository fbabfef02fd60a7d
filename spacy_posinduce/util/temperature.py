"""Fitting the temperature by which logits are divided, so that confidence matches accuracy."""

from collections.abc import Callable

import numpy as np
from scipy.optimize import minimize_scalar


def fit_temperature(
    confidences: Callable[[float], np.ndarray],
    is_right: np.ndarray,
    bounds: tuple[float, float],
    tolerance: float,
    weights: np.ndarray | None = None,
) -> float:
    """Return the temperature within `bounds` whose confidences have the least Brier score.

    `confidences` maps a temperature to the confidence of each answer, and `is_right` says which
    answers are right. `weights` says how much each counts.
    """

    def brier_score(temperature: float) -> float:
        errors = (confidences(temperature) - is_right) ** 2
        return errors.sum() if weights is None else weights @ errors

    return float(minimize_scalar(brier_score, bounds=bounds, options={"xatol": tolerance}).x)
