"""Docs of another language, in which the model sees attributes and no spelling."""

import numpy as np
from spacy.tokens import Doc

_KEY = "posinduce_delexicalised"


def delexicalise(doc: Doc, features: np.ndarray) -> None:
    """Hide the Doc's words from the model, and give it `features`, a row a token, instead."""
    doc.user_data[_KEY] = features


def is_delexicalised(doc: Doc) -> bool:
    """Return whether `delexicalise` was called on the Doc."""
    return _KEY in doc.user_data


def given_features(doc: Doc) -> np.ndarray:
    """Return the features that `delexicalise` stored on the Doc."""
    return doc.user_data[_KEY]
