"""The thinc model that turns a word's features and messages into readings and attributes.

A reading's logit is the sum of its attributes' logits and a term of its own. So a rare reading
borrows from the common ones, and "genitive singular or nominative plural" can still be said.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse
from thinc.api import Model, NumpyOps

from ..decoding import Logits
from .inputs import Batch

HIDDEN_WIDTH = 192
_EMBEDDING_WIDTH = 96


def build_network(sample: Batch, readings: np.ndarray, rng: np.random.Generator) -> Model:
    """Build a network with one hidden layer and random weights, for inputs like `sample`.

    `readings` is readings by attributes. Dense inputs are centred on the sample's mean.
    """
    n_readings, n_attributes = readings.shape
    n_inputs, n_outputs = _EMBEDDING_WIDTH + sample.dense.shape[1], 2 * n_attributes + n_readings

    def normal(scale: float, *shape: int) -> np.ndarray:
        return scale * rng.standard_normal(shape, dtype=np.float32)

    params: dict[str, Any] = {
        "embed": normal(0.05, sample.features.shape[1], _EMBEDDING_WIDTH),
        "hidden": normal(0.05, n_inputs, HIDDEN_WIDTH),
        "hidden_bias": normal(0, HIDDEN_WIDTH),
        "direct": normal(0.01, n_inputs, n_attributes),
        "output": normal(0.02, HIDDEN_WIDTH, n_outputs),
        "output_bias": normal(0, n_outputs),
    }
    attrs = {"readings": readings, "centre": sample.dense.mean(axis=0)}
    return Model("propagator", _forward, params=params, attrs=attrs, ops=NumpyOps())


def inherit_weights(model: Model, earlier: Model) -> None:
    """Copy the weights of `earlier` into `model`, and zero those of the inputs that it lacked."""
    for name in model.param_names:
        weights, known = (np.asarray(network.get_param(name)) for network in (model, earlier))
        weights[: len(known)], weights[len(known) :] = known, 0


def attribute_evidence(model: Model, batch: Batch, best: np.ndarray) -> sparse.csr_array:
    """Measure how much each input favours each word's `best` reading, as gradient times input.

    The result has a row for each word, and a column for each feature and then each dense group.
    """
    inputs, hidden = _encode(model, batch)
    n_readings, n_attributes = model.attrs["readings"].shape
    # How each best reading stands against the mean of all, as a gradient on the logits.
    distinct, place = np.unique(best, return_inverse=True)
    d_readings = np.full((len(distinct), n_readings), -1 / n_readings, np.float32)
    d_readings[np.arange(len(distinct)), distinct] += 1
    d_logits = Logits(d_readings, np.zeros((len(distinct), n_attributes), np.float32))
    d_shared, _, d_hidden = _backward(model, d_logits)
    d_inputs = (d_hidden[place] * (hidden > 0)) @ model.get_param("hidden").T
    d_inputs += (d_shared @ model.get_param("direct").T)[place]
    starts = _EMBEDDING_WIDTH + np.cumsum([0, *batch.groups.values()])[:-1]
    by_group = np.add.reduceat(d_inputs * inputs, starts, axis=1)
    by_feature = batch.features.copy()
    d_embedded = np.repeat(d_inputs[:, :_EMBEDDING_WIDTH], np.diff(by_feature.indptr), axis=0)
    embedded = model.get_param("embed")[by_feature.indices]
    by_feature.data *= np.einsum("ij,ij->i", d_embedded, embedded)
    return sparse.hstack([by_feature, sparse.csr_array(by_group)], format="csr")


def _encode(model: Model, batch: Batch) -> tuple[np.ndarray, np.ndarray]:
    """Return the batch's input vectors, and the hidden layer's activations."""
    embedded = batch.features @ model.get_param("embed")
    inputs = np.empty((len(embedded), len(model.get_param("hidden"))), embedded.dtype)
    inputs[:, :_EMBEDDING_WIDTH] = embedded
    np.subtract(batch.dense, model.attrs["centre"], out=inputs[:, _EMBEDDING_WIDTH:])
    hidden = inputs @ model.get_param("hidden")
    hidden += model.get_param("hidden_bias")
    return inputs, np.maximum(hidden, 0, out=hidden)


def _backward(model: Model, d: Logits) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the gradients of the shared attribute terms, the outputs and the hidden layer.

    `d` is the gradient of the logits.
    """
    assert d.attributes is not None
    d_shared = d.readings @ model.attrs["readings"] + d.attributes
    d_outputs = np.hstack([d_shared, d.attributes, d.readings])
    return d_shared, d_outputs, d_outputs @ model.get_param("output").T


def _forward(model: Model, batch: Batch, is_train: bool) -> tuple[Logits, Callable]:
    """Compute the logits of readings and of attributes, and return them with the backward pass."""
    readings, param = model.attrs["readings"], model.get_param
    inputs, hidden = _encode(model, batch)
    mask = 1 if batch.hidden_mask is None else batch.hidden_mask
    hidden *= mask
    outputs = hidden @ param("output")
    outputs += param("output_bias")
    n = readings.shape[1]
    shared = outputs[:, :n] + inputs @ param("direct")

    def backprop(d: Logits) -> None:
        d_shared, d_outputs, d_hidden = _backward(model, d)
        d_hidden *= (hidden > 0) * mask
        d_embedded = d_hidden @ param("hidden")[:_EMBEDDING_WIDTH].T
        d_embedded += d_shared @ param("direct")[:_EMBEDDING_WIDTH].T
        # Every batch is followed by an update, so there is nothing to add to.
        model.set_grad("embed", batch.features.T @ d_embedded)
        model.set_grad("hidden", inputs.T @ d_hidden)
        model.set_grad("hidden_bias", d_hidden.sum(axis=0))
        model.set_grad("direct", inputs.T @ d_shared)
        model.set_grad("output", hidden.T @ d_outputs)
        model.set_grad("output_bias", d_outputs.sum(axis=0))

    of_readings = shared @ readings.T
    of_readings += outputs[:, 2 * n :]
    return Logits(of_readings, shared + outputs[:, n : 2 * n]), backprop
