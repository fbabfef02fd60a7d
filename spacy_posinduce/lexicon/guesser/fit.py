"""Learning which readings go with which affixes from a finished lexicon."""

from functools import partial

import numpy as np
from scipy import sparse

from ...util.matrices import keep_top, number_keys, one_hot, scale_rows
from ...util.spelling import lower, shape
from ..ranking import Ranking
from .model import (
    LONGEST_BEGINNING,
    LONGEST_ENDING,
    MOST_READINGS,
    AffixKey,
    Guesser,
    alphabetical_order,
    beginning_key,
    ending_key,
)

_MOST_WORDS = 250_000
_SMOOTHING = 1.5
_LEAST_WORDS_AN_AFFIX = 2
# A beginning weighs the readings that an ending offers, so it must know more of them.
_READINGS_A_BEGINNING = 16
_LEAST_CONFIDENCE = 0.01


def fit_guesser(words: list[str], scores: sparse.csr_array) -> Guesser:
    """Learn which readings go with each ending and beginning. `scores` is words by readings."""
    order = alphabetical_order(words)
    step = -(-len(words) // _MOST_WORDS)
    words, scores = words[::step], scores[::step]
    spellings = [(shape(word), lower(word)) for word in words]
    table = partial(_affix_table, spellings, scores)
    endings, by_ending = table(ending_key, LONGEST_ENDING, MOST_READINGS)
    beginnings, by_beginning = table(beginning_key, LONGEST_BEGINNING, _READINGS_A_BEGINNING)
    cells, affixes = sparse.vstack([by_ending, by_beginning]).tocoo(), endings + beginnings
    kept = cells.data >= _LEAST_CONFIDENCE
    ranking = Ranking.from_triples(len(affixes), cells.row[kept], cells.col[kept], cells.data[kept])
    return Guesser(affixes, ranking, order)


def _affix_table(
    words: list[tuple[str, str]], scores: sparse.csr_array, key: AffixKey, longest: int, most: int
) -> tuple[list[str], sparse.sparray]:
    """Return the affixes of up to `longest` letters, and a matrix of their `most` best readings.

    `words` has each word's shape and lower-case letters, and `key` names its affix of a given
    length. An affix's scores are its words' mean, smoothed towards the affix one letter shorter.
    """
    affixes: list[str] = []
    tables, smoothed, shorter_of = [], sparse.csr_array(scores.shape), np.zeros(0)
    for length in range(longest + 1):
        level = [key(kind, text, length) if length <= len(text) else "" for kind, text in words]
        affix_of = number_keys(affix or None for affix in level)
        numbers, first_words = np.unique(affix_of, return_index=True)
        first_words = first_words[numbers >= 0]
        members = one_hot(affix_of, len(first_words)).T.tocsr()
        sizes, totals = np.diff(members.indptr), members @ scores
        prior = smoothed[shorter_of[first_words]] if length else scale_rows(totals, 1 / sizes)
        smoothed = keep_top(scale_rows(totals + _SMOOTHING * prior, 1 / (sizes + _SMOOTHING)), most)
        shorter_of = affix_of
        kept = np.flatnonzero(sizes >= (_LEAST_WORDS_AN_AFFIX if length else 1))
        affixes += [level[word] for word in first_words[kept].tolist()]
        tables.append(smoothed[kept])
    return affixes, sparse.vstack(tables)
