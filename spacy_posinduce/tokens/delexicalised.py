"""A sentence of another language, in which the model sees attributes and no spelling."""

import numpy as np
from spacy.tokens import Doc

_KEY = "posinduce_delexicalised"


def delexicalise(doc: Doc, features: np.ndarray) -> None:
    """`features` has a row a token, which stands in for what the lexicon layer would look up."""
    doc.user_data[_KEY] = features


def is_delexicalised(doc: Doc) -> bool:
    return _KEY in doc.user_data


def given_features(doc: Doc) -> np.ndarray:
    return doc.user_data[_KEY]
