"""`token._.pos_confidence` and `token._.head_confidence`: the chances that these are right."""

from collections.abc import Iterable

import numpy as np
from scipy.special import softmax
from spacy.tokens import Doc, Token

POS_CONFIDENCE, HEAD_CONFIDENCE = "pos_confidence", "head_confidence"

for _name in (POS_CONFIDENCE, HEAD_CONFIDENCE):
    Token.set_extension(_name, default=None, force=True)


def set_confidences(docs: Iterable[Doc], name: str, chances: Iterable[float]) -> None:
    """`chances` has one for each token of the Docs, end to end."""
    tokens = (token for doc in docs for token in doc)
    for token, chance in zip(tokens, chances, strict=True):
        token._.set(name, chance)


def softened(logits: np.ndarray, temperature: float) -> np.ndarray:
    """Return the softmax of each row at this temperature. A higher one gives flatter chances."""
    return softmax((logits - logits.max(axis=1, keepdims=True)) / np.float32(temperature), axis=1)
