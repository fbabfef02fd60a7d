"""The layer `TensorEmbed`, which reads the vectors that a pretrained encoder left on the Doc."""

from collections.abc import Callable
from typing import Any

import numpy as np
from spacy.tokens import Doc
from thinc.api import Model, NumpyOps

from ..tokens.words import split_by_doc
from ..util.errors import InputError
from .dense import drop, embedding_width, param, random_weights

# Adam moves all weights alike, and there are so many inputs that they would swamp the lexicon's.
_INPUT_SCALE = 0.3


def tensor_embed(embed: Model, tensor_width: int, width: int) -> Model:
    """Build a layer that puts a learnt projection of `doc.tensor` beside the output of `embed`."""
    total = embed.get_dim("nO") + width if embed.has_dim("nO") else None
    return Model(
        "tensor_embed",
        _forward,
        init=_initialize,
        layers=[embed],
        dims={"nI": tensor_width, "nP": width, "nO": total},
        params={"W": None},
        attrs={"dropout_rate": 0.0},
        ops=NumpyOps(),
    )


def _initialize(model: Model, X: list[Doc] | None = None, Y: Any = None) -> None:
    embed, shape = model.layers[0], (model.get_dim("nI"), model.get_dim("nP"))
    embed.initialize(X=X, Y=Y)
    model.set_dim("nO", embedding_width(embed, X) + shape[1])
    model.set_param("W", random_weights(shape[0] ** -0.5, *shape))


def _forward(model: Model, docs: list[Doc], is_train: bool) -> tuple[list[np.ndarray], Callable]:
    if any(doc.tensor.shape != (len(doc), model.get_dim("nI")) for doc in docs if len(doc)):
        raise InputError("this pipeline's component `encoder` must run before its `tok2vec`")
    embedded, backprop_embed = model.layers[0](docs, is_train)
    tensors = np.concatenate([doc.tensor for doc in docs if len(doc)], dtype=np.float32)
    inputs, _ = drop(model, _INPUT_SCALE * tensors, is_train)
    outputs = np.hstack([np.concatenate(embedded), inputs @ param(model, "W")])

    def backprop(d_docs: list[np.ndarray]) -> Any:
        d_embedded, d_projected = np.hsplit(np.concatenate(d_docs), [-model.get_dim("nP")])
        model.inc_grad("W", inputs.T @ d_projected)
        return backprop_embed(split_by_doc(np.ascontiguousarray(d_embedded), docs))

    return split_by_doc(outputs, docs), backprop
