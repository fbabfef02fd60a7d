"""An affine layer and dropout on numpy's BLAS, which can be three times as fast as thinc's."""

from collections.abc import Callable
from typing import Any

import numpy as np
from spacy import blank
from spacy.tokens import Doc
from thinc.api import Model, NumpyOps

from ..util.matrices import dropout_mask

_LEAK = 0.1


def dense(n_outputs: int | None = None, *, rectified: bool = False) -> Model:
    """Rows in, rows out. A rectified layer is a leaky ReLU, followed by dropout."""
    return Model(
        "dense",
        _forward,
        init=_initialize,
        dims={"nO": n_outputs},
        params={"W": None, "b": None},
        attrs={"rectified": rectified, "dropout_rate": 0.0},
        ops=NumpyOps(),
    )


def drop(model: Model, rows: np.ndarray, is_train: bool) -> tuple[np.ndarray, Any]:
    """The rows after dropout at the model's rate, and the factor for their gradient."""
    if not is_train or not model.attrs["dropout_rate"]:
        return rows, np.float32(1)
    mask = dropout_mask(rows.shape, model.attrs["dropout_rate"])
    return rows * mask, mask


def random_weights(scale: float, *shape: int) -> Any:
    return np.random.normal(0, scale, shape).astype(np.float32)


def embedding_width(embed: Model, docs: list[Doc] | None) -> int:
    """Of one that is initialized. Not all of spaCy's embeddings state it."""
    if embed.has_dim("nO"):
        return embed.get_dim("nO")
    return embed.predict(docs[:1] if docs else [blank("xx")("word")])[0].shape[1]


def param(model: Model, name: str) -> np.ndarray:
    return model.get_param(name)  # type: ignore[return-value]


def _initialize(model: Model, X: Any = None, Y: Any = None) -> None:
    shape = X.shape[1], model.get_dim("nO")
    model.set_param(
        "W", random_weights(shape[0] ** -0.5 if model.attrs["rectified"] else 0, *shape)
    )
    model.set_param("b", model.ops.alloc1f(shape[1]))


def _forward(model: Model, inputs: np.ndarray, is_train: bool) -> tuple[np.ndarray, Callable]:
    outputs = inputs @ param(model, "W")
    outputs += param(model, "b")
    mask = None
    if model.attrs["rectified"]:
        outputs, mask = drop(model, np.maximum(outputs, _LEAK * outputs), is_train)

    def backprop(d_outputs: Any) -> np.ndarray:
        if mask is not None:
            d_outputs = d_outputs * mask * np.maximum(outputs > 0, np.float32(_LEAK))
        model.inc_grad("W", inputs.T @ d_outputs)
        model.inc_grad("b", d_outputs.sum(axis=0))
        return d_outputs @ param(model, "W").T

    return outputs, backprop
