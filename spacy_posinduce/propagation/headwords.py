"""Keeping a dictionary's headwords from outweighing a few labelled words of running text.

Thousands of citation forms teach that verbs never inflect and that nearly every word is a noun.
"""

import logging

import numpy as np

from ..lexicon.lexicon import Lexicon
from .graph import WordGraph

log = logging.getLogger(__name__)

_LEAST_OTHER_WORDS = 50
_MOST_OTHER_SHARE = 0.3
_HEADWORDS_KEPT = 100


def words_to_learn_from(seed: Lexicon, graph: WordGraph) -> np.ndarray:
    """Return the indices of the seed words to train on.

    That is all of them, unless the seed is mostly a dictionary's headwords and has enough other
    words. Then only the commonest headwords are kept, with all the other words.
    """
    given = seed.lemmas.given if seed.lemmas else {}
    headwords = {word for (word, _), lemma in given.items() if word == lemma}
    # A word that annotated text has counted is of running text, whatever its form.
    is_counted = np.bincount(seed.listed.rows, seed.counts) > 0
    is_headword = np.array([word in headwords for word in seed]) & ~is_counted
    unlemmatised = set(seed) - {word for word, _ in given}
    if len(unlemmatised) < _LEAST_OTHER_WORDS or 1 - is_headword.mean() > _MOST_OTHER_SHARE:
        return np.arange(len(seed))
    # The graph has the text's commonest words first.
    rows = np.array([graph.corpus.index[word] for word in seed])
    commonest = np.sort(rows[is_headword])[:_HEADWORDS_KEPT]
    log.info("Most of the seed is headwords; they keep their entries, and the commonest teach")
    return np.flatnonzero(~is_headword | np.isin(rows, commonest))
