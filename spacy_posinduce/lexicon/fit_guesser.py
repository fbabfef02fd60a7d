"""Learning which readings go with which endings from a finished lexicon."""

import numpy as np
from scipy import sparse

from ..util.matrices import keep_top, number_keys, one_hot, scale_rows
from .guesser import LONGEST_ENDING, MOST_READINGS, Guesser, ending_keys
from .ranking import Ranking

_MOST_WORDS = 250_000
_SMOOTHING = 1.5
_LEAST_WORDS_AN_ENDING = 2
_LEAST_CONFIDENCE = 0.01


def fit_guesser(words: list[str], scores: sparse.csr_array) -> Guesser:
    """Each ending's mean scores, smoothed towards those of the ending one letter shorter."""
    sample = np.arange(0, len(words), -(-len(words) // _MOST_WORDS))
    keys = [ending_keys(words[row]) for row in sample.tolist()]
    own = inherited = scores[sample]
    endings, tables = [], []
    for length in range(LONGEST_ENDING + 1):
        level = [each[length] if length < len(each) else None for each in keys]
        members = one_hot(ending_of := number_keys(level), ending_of.max() + 1)
        sizes = np.bincount(members.indices, minlength=members.shape[1])
        total = members.T @ own + scale_rows((members.T @ inherited).tocsr(), _SMOOTHING / sizes)
        table = keep_top(scale_rows(total.tocsr(), 1 / (sizes + _SMOOTHING)), MOST_READINGS)
        inherited = members @ table
        kept = np.flatnonzero(sizes >= (_LEAST_WORDS_AN_ENDING if length else 1))
        names = [key for key in dict.fromkeys(level) if key is not None]
        endings += [names[i] for i in kept.tolist()]
        tables.append(table[kept])
    cells = sparse.vstack(tables).tocoo()
    kept = cells.data >= _LEAST_CONFIDENCE
    return Guesser(
        endings,
        Ranking.from_triples(len(endings), cells.row[kept], cells.col[kept], cells.data[kept]),
    )
