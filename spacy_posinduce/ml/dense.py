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
    """Build an affine layer. With `rectified`, a leaky ReLU and dropout follow it."""
    return Model(
        "dense",
        _forward,
        init=_initialize,
        dims={"nO": n_outputs},
        params={"W": None, "b": None},
        attrs={"rectified": rectified, "dropout_rate": 0.0},
        ops=NumpyOps(),
    )


def scorer(name: str, forward: Callable, hidden_width: int, n_outputs: int | None = None) -> Model:
    """Build a model with a hidden and an output dense layer, which `forward` joins up."""
    layers = [dense(hidden_width, rectified=True), dense(n_outputs)]
    return Model(name, forward, layers=layers, ops=NumpyOps())


def drop(model: Model, rows: np.ndarray, is_train: bool) -> tuple[np.ndarray, Any]:
    """Apply the model's dropout in training, and return the rows and the dropout mask."""
    if not is_train or not model.attrs["dropout_rate"]:
        return rows, np.float32(1)
    mask = dropout_mask(rows.shape, model.attrs["dropout_rate"])
    return rows * mask, mask


def random_weights(scale: float, *shape: int) -> Any:
    """Draw a float32 array from a normal distribution with standard deviation `scale`."""
    return np.random.normal(0, scale, shape).astype(np.float32)


def embedding_width(embed: Model, docs: list[Doc] | None) -> int:
    """Return the width of an initialized embedding layer's vectors.

    Not all of spaCy's embeddings state it, so the layer may have to be run on a Doc.
    """
    if embed.has_dim("nO"):
        return embed.get_dim("nO")
    return embed.predict(docs[:1] if docs else [blank("xx")("word")])[0].shape[1]


def param(model: Model, name: str) -> np.ndarray:
    """Return one of the model's parameters, typed as a numpy array."""
    return model.get_param(name)  # type: ignore[return-value]


def _initialize(model: Model, X: Any = None, Y: Any = None) -> None:
    """Start a hidden layer with small random weights, and an output layer with zeros."""
    shape = X.shape[1], model.get_dim("nO")
    scale = shape[0] ** -0.5 if model.attrs["rectified"] else 0
    model.set_param("W", random_weights(scale, *shape))
    model.set_param("b", model.ops.alloc1f(shape[1]))


def _forward(model: Model, inputs: np.ndarray, is_train: bool) -> tuple[np.ndarray, Callable]:
    """Apply the layer to rows of inputs, and return the outputs and the backward pass."""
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
