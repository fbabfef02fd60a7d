"""A tagger's model, in which a reading's logit is its own term plus its attributes' terms.

So a rare reading learns from every common one with which it shares an attribute.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from spacy.tokens import Doc
from thinc.api import Model, NumpyOps

from ..tokens.words import split_by_doc
from .dense import scorer


def reading_tagger(tok2vec: Model, hidden_width: int) -> Model:
    """Build a model that maps Docs to logits, as tokens by readings.

    `initialize` takes a matrix of readings by attributes as its Y.
    """
    layers = [tok2vec, scorer("reading_scorer", _score, hidden_width)]
    layers[1].attrs["readings"] = np.zeros((0, 0), np.float32)
    return Model("reading_tagger", _forward, init=_initialize, layers=layers, ops=NumpyOps())


def _initialize(model: Model, X: list[Doc] | None = None, Y: Any = None) -> None:
    """Initialize the encoder and the scorer. `Y` is the matrix of readings by attributes."""
    tok2vec, reading_scorer = model.layers
    tok2vec.initialize(X=X)
    hidden, output = reading_scorer.layers
    reading_scorer.attrs["readings"] = Y
    output.set_dim("nO", sum(Y.shape), force=True)
    hidden.initialize(X=np.zeros((1, tok2vec.get_dim("nO"))))
    output.initialize(X=np.zeros((1, hidden.get_dim("nO"))))


def _forward(model: Model, docs: list[Doc], is_train: bool) -> tuple[np.ndarray, Callable]:
    """Encode the Docs, and return the logits of all their tokens as tokens by readings."""
    tok2vec, reading_scorer = model.layers
    vectors, backprop_vectors = tok2vec(docs, is_train)
    logits, backprop_logits = reading_scorer(np.concatenate(vectors), is_train)
    return logits, lambda d: backprop_vectors(split_by_doc(backprop_logits(d), docs))


def _score(model: Model, vectors: np.ndarray, is_train: bool) -> tuple[np.ndarray, Callable]:
    """Score each reading for each token's vector, as its own term plus its attributes' terms."""
    readings = model.attrs["readings"]
    hidden, backprop_hidden = model.layers[0](vectors, is_train)
    terms, backprop_terms = model.layers[1](hidden, is_train)
    own, shared = np.hsplit(terms, [len(readings)])

    def backprop(d_logits: np.ndarray) -> np.ndarray:
        return backprop_hidden(backprop_terms(np.hstack([d_logits, d_logits @ readings])))

    return own + shared @ readings.T, backprop
