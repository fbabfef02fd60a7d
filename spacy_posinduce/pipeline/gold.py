"""Aligning an Example's gold tokens with the tokens that a component sees."""

import numpy as np
from spacy.training import Example

from ..tokens.words import form_keys


def gold_places(example: Example) -> np.ndarray:
    """Return for each predicted token the index of the same word in the reference, or -1."""
    predicted, reference = example.predicted, example.reference
    # Aligning is slow, and training on gold words needs none.
    if np.array_equal(form_keys(predicted), form_keys(reference)):
        return np.arange(len(predicted))
    x2y, y2x = example.alignment.x2y, example.alignment.y2x
    places = np.full(len(predicted), -1)
    for i in np.flatnonzero(x2y.lengths == 1).tolist():
        if y2x.lengths[x2y[i][0]] == 1:
            places[i] = x2y[i][0]
    return places
