"""Yes-or-no decisions from named features, by logistic regression."""

from collections.abc import Iterable, Iterator

import numpy as np

from ..files.native import Parts, require

Weights = dict[str, float]
# The features, the right answer, and how much the case counts.
Decision = tuple[list[str], bool, float]

_BIAS = ""
_LEAST_WEIGHT = 0.01


def score(weights: Weights, features: list[str]) -> float:
    """The log odds of yes."""
    return sum(filter(None, map(weights.get, features)), weights.get(_BIAS, 0.0))


def fit_weights(decisions: Iterable[Decision], strength: float) -> Weights:
    """The greater `strength`, the less the weights are held back."""
    from sklearn.linear_model import LogisticRegression

    from ..util.items import count_items

    answers, importance = [], []

    def rows() -> Iterator[list[str]]:
        """Streamed, since a large treebank's features would fill the memory as strings."""
        for features, answer, weight in decisions:
            answers.append(answer)
            importance.append(weight)
            yield [_BIAS, *features]

    names, matrix = count_items(rows())
    if len(set(answers)) < 2:
        return {_BIAS: 1.0 if any(answers) else -1.0}
    model = LogisticRegression(C=strength, solver="liblinear", fit_intercept=False, random_state=0)
    found = model.fit(matrix, answers, importance).coef_[0].astype(np.float32)
    return {
        name: w for name, w in zip(names, found.tolist(), strict=True) if abs(w) >= _LEAST_WEIGHT
    }


def weights_to_parts(name: str, weights: Weights) -> Parts:
    values = np.array(list(weights.values()), np.float32)
    return {f"{name}.features": list(weights), f"{name}.weights": values}


def weights_from_parts(name: str, parts: Parts) -> Weights:
    values = parts[f"{name}.weights"]
    require(values.ndim == 1 and values.dtype.kind == "f", name)
    return dict(zip(parts[f"{name}.features"], values.tolist(), strict=True))
