"""Learning which readings go with which affixes from a finished lexicon."""

from itertools import zip_longest

import numpy as np
from scipy import sparse

from ..util.matrices import keep_top, number_keys, one_hot, scale_rows
from .guesser import MOST_READINGS, Guesser, beginning_keys, ending_keys
from .ranking import Ranking

_MOST_WORDS = 250_000
_SMOOTHING = 1.5
_LEAST_WORDS_AN_AFFIX = 2
# A beginning weighs the readings that an ending offers, so it must know more of them.
_READINGS_A_BEGINNING = 16
_LEAST_CONFIDENCE = 0.01


def fit_guesser(words: list[str], scores: sparse.csr_array) -> Guesser:
    step = -(-len(words) // _MOST_WORDS)
    words, scores = words[::step], scores[::step]
    endings, by_ending = _affix_table(list(map(ending_keys, words)), scores, MOST_READINGS)
    beginnings, by_beginning = _affix_table(
        list(map(beginning_keys, words)), scores, _READINGS_A_BEGINNING
    )
    cells, affixes = sparse.vstack([by_ending, by_beginning]).tocoo(), endings + beginnings
    kept = cells.data >= _LEAST_CONFIDENCE
    return Guesser(
        affixes,
        Ranking.from_triples(len(affixes), cells.row[kept], cells.col[kept], cells.data[kept]),
    )


def _affix_table(
    keys: list[list[str]], scores: sparse.csr_array, most: int
) -> tuple[list[str], sparse.sparray]:
    """Each affix's mean scores, smoothed towards those of the affix one letter shorter."""
    affixes, tables, inherited = [], [], scores
    for length, level in enumerate(zip_longest(*keys)):
        members = one_hot(affix_of := number_keys(level), affix_of.max() + 1)
        sizes = np.bincount(members.indices, minlength=members.shape[1])
        total = members.T @ scores + scale_rows((members.T @ inherited).tocsr(), _SMOOTHING / sizes)
        table = keep_top(scale_rows(total.tocsr(), 1 / (sizes + _SMOOTHING)), most)
        inherited = members @ table
        kept = np.flatnonzero(sizes >= (_LEAST_WORDS_AN_AFFIX if length else 1))
        names = [key for key in dict.fromkeys(level) if key is not None]
        affixes += [names[i] for i in kept.tolist()]
        tables.append(table[kept])
    return affixes, sparse.vstack(tables)
