"""Yes-or-no decisions from named features, by logistic regression."""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from ..files.native import Parts, require

Weights = dict[str, float]
# The features, the right answer, and how much the case counts.
Decision = tuple[list[str], bool, float]

RULE = "rule "  # opens the name of each feature that holds the rules' answer
_SENTENCES_FOR_HALF_TRUST = 200
_BIAS = ""
_LEAST_WEIGHT = 0.01
_ITERATIONS = 150


def score(weights: Weights, features: list[str]) -> float:
    """Return the log odds of yes: the bias plus the weights of these features."""
    return sum(filter(None, map(weights.get, features)), weights.get(_BIAS, 0.0))


def fit_weights(
    decisions: Iterable[Decision], strength: float, prior: Mapping[str, float] | None = None
) -> Weights:
    """Fit a logistic regression to the decisions, and return its weights by feature name.

    An L2 penalty pulls the weights towards `prior`, or zero; a greater `strength` weakens it.
    Weights near zero are left out.
    """
    from scipy.optimize import minimize
    from scipy.special import expit

    from ..util.matrices import count_items
    from ..util.parallel import using_jobs

    prior, answers, importance = dict(prior or {}), [], []

    def rows() -> Iterator[list[str]]:
        """Yield each case's features, and note its answer. A list would fill the memory."""
        for features, answer, weight in decisions:
            answers.append(1.0 if answer else -1.0)
            importance.append(strength * weight)
            yield [_BIAS, *features]

    names, matrix = count_items(rows())
    if not names:
        return prior or {_BIAS: -1.0}
    signs, costs = np.array(answers), np.array(importance)
    start = np.array([prior.get(name, 0.0) for name in names])

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        margins, moved = signs * (matrix @ weights), weights - start
        gradient = moved - matrix.T @ (costs * signs * expit(-margins))
        return costs @ np.logaddexp(0, -margins) + moved @ moved / 2, gradient

    with using_jobs(1):
        best = minimize(loss, start, jac=True, method="L-BFGS-B", options={"maxiter": _ITERATIONS})
    found = prior | dict(zip(names, best.x.astype(np.float32).tolist(), strict=True))
    return {name: weight for name, weight in found.items() if abs(weight) >= _LEAST_WEIGHT}


def trust_in_treebank(n_sentences: int) -> float:
    """Return how far a treebank of this size is to overrule our rules, from 0 to 1."""
    return n_sentences / (n_sentences + _SENTENCES_FOR_HALF_TRUST)


def outgrowing_rules(decisions: Iterable[Decision], trust: float) -> Iterator[Decision]:
    """Yield each decision twice, sharing its weight: as it is, and without what the rules say.

    A classifier that always sees the rules' answer learns little else, and fails where they do.
    With full `trust`, the two weigh the same.
    """
    for features, answer, weight in decisions:
        yield features, answer, weight * (1 - trust / 2)
        yield [name for name in features if not name.startswith(RULE)], answer, weight * trust / 2


def weights_to_parts(name: str, weights: Weights) -> Parts:
    """Return the weights as two parts of a native file, `NAME.features` and `NAME.weights`."""
    values = np.array(list(weights.values()), np.float32)
    return {f"{name}.features": list(weights), f"{name}.weights": values}


def weights_from_parts(name: str, parts: Parts) -> Weights:
    """Read the weights that `weights_to_parts` stored under this name."""
    values = parts[f"{name}.weights"]
    require(values.ndim == 1 and values.dtype.kind == "f", name)
    return dict(zip(parts[f"{name}.features"], values.tolist(), strict=True))
