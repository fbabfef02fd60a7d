"""Learning which readings go with which affixes from a finished lexicon."""

from collections.abc import Iterator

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
    beginning_key,
    ending_key,
)
from .relatives import alphabetical_order

_MOST_WORDS = 250_000
_SMOOTHING = 1.5
_LEAST_WORDS_AN_AFFIX = 2
# A beginning weighs the readings that an ending offers, so it must know more of them.
_READINGS_A_BEGINNING = 16
_LEAST_CONFIDENCE = 0.01


def fit_guesser(words: list[str], scores: sparse.csr_array) -> Guesser:
    order = alphabetical_order(words)
    step = -(-len(words) // _MOST_WORDS)
    words, scores = words[::step], scores[::step]
    spellings = [(shape(word), lower(word)) for word in words]
    levels = _levels(spellings, ending_key, LONGEST_ENDING)
    endings, by_ending = _affix_table(levels, scores, MOST_READINGS)
    levels = _levels(spellings, beginning_key, LONGEST_BEGINNING)
    beginnings, by_beginning = _affix_table(levels, scores, _READINGS_A_BEGINNING)
    cells, affixes = sparse.vstack([by_ending, by_beginning]).tocoo(), endings + beginnings
    kept = cells.data >= _LEAST_CONFIDENCE
    return Guesser(
        affixes,
        Ranking.from_triples(len(affixes), cells.row[kept], cells.col[kept], cells.data[kept]),
        order,
    )


def _levels(spellings: list[tuple[str, str]], key: AffixKey, longest: int) -> Iterator[list[str]]:
    """For each length from none up, each word's affix; empty if the word is too short."""
    for n in range(longest + 1):
        yield [key(kind, letters, n) if n <= len(letters) else "" for kind, letters in spellings]


def _affix_table(
    levels: Iterator[list[str]], scores: sparse.csr_array, most: int
) -> tuple[list[str], sparse.sparray]:
    """Each affix's mean scores, smoothed towards those of the affix one letter shorter."""
    affixes: list[str] = []
    tables, smoothed, shorter_of = [], sparse.csr_array(scores.shape), np.zeros(0)
    for length, level in enumerate(levels):
        affix_of = number_keys(key or None for key in level)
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
