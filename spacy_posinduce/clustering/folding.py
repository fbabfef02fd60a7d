"""Merging a corpus's words into the types that are clustered, with punctuation set apart."""

from typing import NamedTuple

import numpy as np

from ..corpus.counts import Corpus, regroup
from ..util.matrices import number_keys
from ..util.spelling import is_punctuation


class Folded(NamedTuple):
    """A corpus in which words that count as the same, such as "The" and "the", are one type."""

    corpus: Corpus  # the types, commonest first, and then the punctuation marks
    n_types: int
    place: np.ndarray  # the place in `corpus` of each original word

    @property
    def types(self) -> list[str]:
        return self.corpus.words[: self.n_types]

    @property
    def counts(self) -> np.ndarray:
        return self.corpus.counts[: self.n_types]


def fold(corpus: Corpus, forms: list[str]) -> Folded:
    """Merge the words that have the same entry in `forms`, and sort punctuation to the end."""
    group, names = number_keys(forms), list(dict.fromkeys(forms))
    is_mark = np.array(list(map(is_punctuation, names)))
    order = np.lexsort((-np.bincount(group, corpus.counts), is_mark))
    place = np.argsort(order)[group]
    bigrams = regroup(corpus.bigrams, np.append(place, len(names)), len(names) + 1)
    return Folded(Corpus([names[i] for i in order.tolist()], bigrams), int((~is_mark).sum()), place)
