"""A lexicon's chances for a tagger's labels, which are mixed with the network's.

A few hundred words cannot teach a network to trust its input. So the lexicon's chances are
multiplied into the network's, and count for more the less training data there is.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy import sparse
from spacy.tokens import Doc

from ..formats import notation
from ..lexicon.lexicon import SEED, Lexicon
from ..lexicon.packing import lexicon_to_bytes
from ..lexicon.ranking import Ranking
from ..lexicon.sharing import for_models
from ..tokenizing.scripts import plain
from ..tokens.word_cache import WordCache
from ..tokens.words import is_word, sentence_starts, truecased_keys
from .labels import Labels
from .word_table import pack_candidates, pack_each, unpack_candidates

# The lexicon's weight falls from the first to the second as the tagged words grow.
_WEIGHTS = (0.8, 0.1)
_HALFWAY_WORDS = 3000
# The chance left for a reading that the lexicon does not offer.
_FLOOR = 0.002


def lexicon_weight(tagged_words: int) -> float:
    """Return the lexicon's weight beside a network that was trained on so many tagged words."""
    most, least = _WEIGHTS
    return least + (most - least) * _HALFWAY_WORDS / (_HALFWAY_WORDS + tagged_words)


def asserted_readings(lexicon: Lexicon) -> list[str]:
    """Return the valid readings that are in the seed or rank first for some word."""
    listed = lexicon.listed
    is_first = np.arange(len(listed.ids)) == listed.offsets[listed.rows]
    ids = np.unique(listed.ids[is_first | (lexicon.sources[listed.rows] == SEED)])
    return list(filter(fits_a_token, (lexicon.inventory[i] for i in ids.tolist())))


class LexiconPrior:
    """Gives each token a chance for each of a tagger's labels, from a lexicon alone."""

    def __init__(self, lexicon: Lexicon, labels: Labels) -> None:
        self.lexicon = for_models(lexicon)
        matches = list(map(labels.closest, lexicon.inventory))
        cells = [label for found in matches for label in found]
        offsets = np.cumsum([0, *map(len, matches)])
        self._labels_of = sparse.csr_array(
            (np.ones(len(cells), np.float32), np.array(cells, int), offsets),
            shape=(len(matches), len(labels.places)),
        )
        self._cache: WordCache[bytes] = WordCache(truecased_keys)

    @cached_property
    def saved(self) -> bytes:
        """The lexicon as bytes. They are cached, since training saves the tagger many times."""
        return lexicon_to_bytes(self.lexicon)

    def chances(self, docs: list[Doc]) -> sparse.csr_array:
        """Compute the lexicon's chances, tokens by labels, in context if it knows word order."""
        tokens = unpack_candidates(self._cache.look_up(docs, self._candidates))
        weights = self._in_context(tokens, docs) if self.lexicon.transitions else tokens.weights
        cells = weights.astype(np.float32), tokens.ids.astype(np.int32), tokens.offsets
        return (
            sparse.csr_array(cells, shape=(len(tokens), self._labels_of.shape[0])) @ self._labels_of
        )

    def _candidates(self, words: list[str]) -> Iterator[bytes]:
        """Yield each word's packed readings with their chances, guessed if it is not listed."""
        rows = self.lexicon.rows_of(words)
        listed = iter(pack_each(self.lexicon.candidates_at(rows[rows >= 0])))
        for word, row in zip(words, rows.tolist(), strict=True):
            if row >= 0:
                yield next(listed)
            else:
                yield pack_candidates(self.lexicon.guess(word) if plain(word).strip() else [])

    def _in_context(self, tokens: Ranking, docs: list[Doc]) -> np.ndarray:
        """Reweigh the tokens' readings by their neighbours with the lexicon's HMM.

        The HMM takes an empty row for a boundary. Each sentence gets one, and white space none.
        """
        assert self.lexicon.transitions
        words, starts = is_word(*docs), sentence_starts(*docs)
        firsts = tokens.offsets[:-1]
        is_row = words | (np.diff(tokens.offsets) > 0)
        offsets = np.sort(np.concatenate([firsts[is_row], firsts[starts], tokens.offsets[-1:]]))
        return self.lexicon.transitions.rerank(Ranking(offsets, tokens.ids, tokens.weights)).weights


def mix(logits: np.ndarray, chances: sparse.csr_array, weight: float) -> np.ndarray:
    """Return the logits of a weighted geometric mean of the network's chances and the lexicon's."""
    # Where the lexicon has no opinion, the network keeps all of its confidence.
    has_opinion = np.diff(chances.indptr)[:, None] > 0
    mixed, cells = np.where(has_opinion, logits * np.float32(1 - weight), logits), chances.tocoo()
    mixed[cells.row, cells.col] += weight * np.log1p(cells.data / _FLOOR)
    return mixed


def fits_a_token(reading: str) -> bool:
    """Return whether a spaCy token can hold the reading: one UD POS or tag, and no cluster."""
    pos, tags = notation.values(reading, "POS"), notation.values(reading, "TAG")
    is_one_reading = len(pos) <= 1 and len(tags) <= 1 and bool(pos or tags)
    return (
        is_one_reading
        and notation.UD_TAGS.issuperset(pos)
        and not notation.values(reading, notation.CLASS)
    )
