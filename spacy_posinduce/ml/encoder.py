"""A BiLSTM encoder, which gives each word a vector that depends on its sentence."""

from collections.abc import Callable
from typing import Any

import numpy as np
from spacy.tokens import Doc
from thinc.api import Model, NumpyOps

from ..tokens.words import split_by_doc
from .dense import drop, embedding_width
from .lstm import lstm, pack_by_step
from .pieces import split_pieces


def sentence_encoder(embed: Model, width: int, depth: int) -> Model:
    """Build a BiLSTM over `embed`, which maps Docs to a vector for each token.

    A vector holds the last layer's states in both directions, and then the word's embedding.
    """
    return Model(
        "sentence_encoder",
        _forward,
        init=_initialize,
        layers=[embed, _stack(width // 2, depth)],
        dims={"nO": width + embed.get_dim("nO") if embed.has_dim("nO") else None},
        ops=NumpyOps(),
    )


def _initialize(model: Model, X: list[Doc] | None = None, Y: Any = None) -> None:
    """Initialize the embedding, and size each LSTM to the output of the layer below it."""
    embed, stack = model.layers
    embed.initialize(X=X)
    n_inputs = embedding_width(embed, X)
    model.set_dim("nO", n_inputs + 2 * stack.layers[0].get_dim("nO"))
    for forwards, backwards in zip(stack.layers[::2], stack.layers[1::2], strict=True):
        for direction in (forwards, backwards):
            direction.initialize(X=np.zeros((1, n_inputs)))
        n_inputs = 2 * forwards.get_dim("nO")


def _forward(model: Model, docs: list[Doc], is_train: bool) -> tuple[list[np.ndarray], Callable]:
    """Embed the Docs and run the BiLSTM on their sentences. White space gets a vector of zeros."""
    embed, stack = model.layers
    if not any(map(len, docs)):
        return [np.zeros((0, model.get_dim("nO")), np.float32) for _ in docs], lambda _: []
    embedded, backprop_embed = embed(docs, is_train)
    tokens = np.concatenate(embedded)
    outputs, backprops = np.zeros((len(tokens), model.get_dim("nO")), tokens.dtype), []
    for rows, lengths, _ in split_pieces(docs).batches():
        outputs[rows], backprop_stack = stack((tokens[rows], lengths), is_train)
        if is_train:
            backprops.append((rows, backprop_stack))

    def backprop(d_docs: list[np.ndarray]) -> Any:
        d_outputs, d_tokens = np.concatenate(d_docs), np.zeros_like(tokens)
        for rows, backprop_stack in backprops:
            d_tokens[rows] = backprop_stack(d_outputs[rows])
        return backprop_embed(split_by_doc(d_tokens, docs))

    return split_by_doc(outputs, docs), backprop


def _stack(width: int, depth: int) -> Model:
    """Build `depth` pairs of LSTMs, one forwards and one backwards, each `width` wide."""
    layers = [lstm(width) for _ in range(2 * depth)]
    return Model("bilstm", _read, layers=layers, attrs={"dropout_rate": 0.0}, ops=NumpyOps())


def _read(
    model: Model, X: tuple[np.ndarray, np.ndarray], is_train: bool
) -> tuple[np.ndarray, Callable]:
    """Run the stacked LSTMs, and return each word's last states joined to its input vector.

    `X` holds the words' vectors, end to end, and the lengths of their sentences.
    """
    words, lengths = X
    rightwards, leftwards = pack_by_step(lengths)
    states, steps = words, []
    for forwards, backwards in zip(model.layers[::2], model.layers[1::2], strict=True):
        states, mask = drop(model, states, is_train)
        left, backprop_left = forwards((states, rightwards), is_train)
        right, backprop_right = backwards((states, leftwards), is_train)
        states = np.hstack([left, right])
        if is_train:
            steps.append((mask, backprop_left, backprop_right))
    outputs, last_mask = drop(model, np.hstack([states, words]), is_train)

    def backprop(d_outputs: np.ndarray) -> np.ndarray:
        d_states, d_words = np.hsplit(d_outputs * last_mask, [states.shape[1]])
        for mask, backprop_left, backprop_right in reversed(steps):
            d_left, d_right = np.hsplit(d_states, 2)
            d_states = (backprop_left(d_left) + backprop_right(d_right)) * mask
        return d_states + d_words

    return outputs, backprop
