"""Docs whose given tags are shown to the model, in place of what its lexicon says."""

import numpy as np
from spacy.attrs import LEMMA, MORPH, POS, TAG
from spacy.tokens import Doc

_KEY = "posinduce_told"
# The columns of an array of tags. Each cell is a hash, or 0 where nothing is given.
TAG_COLUMNS: list[int | str] = [POS, TAG, MORPH, LEMMA]


def tags_of(doc: Doc) -> np.ndarray:
    """Return the Doc's own annotation, as tokens by `TAG_COLUMNS`."""
    return doc.to_array(TAG_COLUMNS).reshape(-1, len(TAG_COLUMNS))


def tell(doc: Doc, tags: np.ndarray | None) -> None:
    """Show the model these tags when it reads the Doc, or with None stop showing it any."""
    if tags is None:
        doc.user_data.pop(_KEY, None)
    else:
        doc.user_data[_KEY] = tags


def told_tags(doc: Doc) -> np.ndarray | None:
    """Return the tags that `tell` stored on the Doc, or None."""
    return doc.user_data.get(_KEY)
