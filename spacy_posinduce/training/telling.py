"""Showing the model some sentences' own tags in training, so that it learns to go by given ones."""

from collections.abc import Iterable, Iterator
from random import Random

import numpy as np
from spacy.attrs import MORPH, POS, TAG
from spacy.training import Example

from ..tokens.delexicalised import is_delexicalised
from ..tokens.told import TAG_COLUMNS, tags_of, tell

_TOLD_SHARE = 0.15
# People give parts of speech alone, or all their tags.
_GIVEN = ([POS], [POS, TAG, MORPH])

Batch = tuple[int, list[Example]]  # with its epoch, as spaCy's loop takes them


def with_told_tags(batches: Iterable[Batch], random_seed: int | None) -> Iterator[Batch]:
    """Yield the batches, with a random few of each one's sentences told their gold tags."""
    rng = Random(random_seed)
    for epoch, examples in batches:
        for example in examples:
            doc, tags = example.predicted, None
            is_aligned = len(doc) == len(example.reference)
            if is_aligned and not is_delexicalised(doc) and rng.random() < _TOLD_SHARE:
                given = rng.choice(_GIVEN)
                tags = tags_of(example.reference) * np.isin(TAG_COLUMNS, given)
            tell(doc, tags)
        yield epoch, examples
