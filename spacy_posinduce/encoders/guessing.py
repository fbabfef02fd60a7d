"""Guessing the readings of a text's words from an encoder's vectors, as a weak seed."""

from collections.abc import Callable
from itertools import chain

import numpy as np
from scipy import sparse
from scipy.special import softmax

from ..formats import notation
from ..lexicon.lexicon import Lexicon, attribute_matrix
from ..lexicon.ranking import Ranking
from ..propagation.guided import Guesses
from ..util.matrices import keep_top, number_keys, one_hot, row_shares, row_sums
from ..util.parallel import slices, thread_map
from .encoded_text import EncodedText
from .probes import WORDS_A_BATCH, fit_classifier, fit_regression

# How much each counts beside the lexicon: the support's tagger, and the two probes of the lexicon.
_SUPPORT_WEIGHT, _TAG_WEIGHT, _ATTRIBUTE_WEIGHT = 0.6, 0.5, 2.0
_TAG_TEMPERATURE = 2
# The chance that is left for a reading which a source does not offer.
_FLOOR = 0.002
_READINGS_KEPT = 6


def guess_without_labels(text: EncodedText) -> Guesses:
    """Guess each word's part of speech by the support's tagger alone."""
    assert text.vectors and text.support_tagger
    tagger, vectors = text.support_tagger, text.vectors.of(text.sentences)
    chances = _by_batches(lambda part: tagger.chances(vectors[part]), len(vectors))
    return _by_word(text, chances, [f"POS={tag}" for tag in tagger.tags])


def guess_readings(text: EncodedText, lexicon: Lexicon) -> Guesses:
    """Guess each word's readings from its uses, by the encoder and a propagated lexicon together.

    Probes are fitted to the lexicon's own tags of the text. They are too simple to learn its
    mistakes word by word, so they often correct them.
    """
    assert text.vectors
    vectors, weight = text.vectors.of(text.sentences), text.knowledge.weight
    readings = attribute_matrix(lexicon.inventory, lexicon.attribute_names)
    tag_of = number_keys(map(notation.word_class, lexicon.inventory))
    listed = _candidates(lexicon, list(chain(*text.sentences)))

    def first_logits(part: slice, support_weight: float = 1) -> np.ndarray:
        by_support = _support_logits(text, vectors[part], lexicon.inventory)
        return _log(listed[part].toarray()) + weight * support_weight * by_support

    first = _by_batches(lambda part: softmax(first_logits(part), axis=1), len(vectors))
    tags = fit_classifier(vectors, first @ one_hot(tag_of, tag_of.max() + 1))
    attributes = fit_regression(vectors, first @ sparse.csr_array(readings))

    def chances(part: slice) -> np.ndarray:
        by_tag = _log(softmax(tags(vectors[part]) / _TAG_TEMPERATURE, axis=1))[:, tag_of]
        # This is minus half the squared distance to each reading, but for a constant.
        by_attributes = attributes(vectors[part]) @ readings.T - readings.sum(axis=1) / 2
        probed = _TAG_WEIGHT * by_tag + _ATTRIBUTE_WEIGHT * by_attributes
        return softmax(first_logits(part, _SUPPORT_WEIGHT) + weight * probed, axis=1)

    return _by_word(text, _by_batches(chances, len(vectors)), lexicon.inventory)


def _candidates(lexicon: Lexicon, tokens: list[str]) -> sparse.csr_array:
    """Return the chances that the lexicon gives each token's readings, as tokens by readings."""
    matches = map(lexicon.match, dict.fromkeys(tokens))
    words = Ranking.from_rows([match.candidates if match else [] for match in matches])
    cells = words.weights, words.ids, words.offsets
    return sparse.csr_array(cells, shape=(len(words), len(lexicon.inventory)))[number_keys(tokens)]


def _support_logits(text: EncodedText, vectors: np.ndarray, inventory: list[str]) -> np.ndarray:
    """Score readings by the support's tagger, as words by readings; all alike if there is none."""
    if (tagger := text.support_tagger) is None:
        return np.zeros(1, np.float32)
    own = [notation.current_pos("".join(notation.values(r, "POS"))) for r in inventory]
    same = np.equal.outer(tagger.tags, own).astype(np.float32)
    # A tag that the support lacks gets an even chance.
    same[:, ~same.any(axis=0)] = 1 / len(tagger.tags)
    return _log(tagger.chances(vectors) @ same)


def _by_batches(chances: Callable[[slice], np.ndarray], n_tokens: int) -> sparse.csr_array:
    """Work out the tokens' chances a batch at a time, and keep each one's likeliest readings."""

    def likeliest(part: slice) -> sparse.csr_array:
        own = chances(part)
        return keep_top(sparse.csr_array(own * (own > _FLOOR)), _READINGS_KEPT)

    return sparse.vstack(thread_map(likeliest, slices(n_tokens, WORDS_A_BATCH)), format="csr")


def _by_word(text: EncodedText, chances: sparse.csr_array, inventory: list[str]) -> Guesses:
    """Average the tokens' chances over each distinct word."""
    tokens = list(chain(*text.sentences))
    words = list(dict.fromkeys(tokens))
    uses = one_hot(number_keys(tokens), len(words)).T.tocsr()
    return Guesses(words, row_sums(uses), row_shares(uses @ chances), inventory)


def _log(chances: np.ndarray) -> np.ndarray:
    return np.log(chances + np.float32(_FLOOR))
