"""Counting a stream of tokens in memory that follows the distinct words and bigrams."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import count, islice
from typing import Any

import numpy as np
from scipy import sparse

from ..util.spelling import normalize, visible

# Text never holds this character: the reader refuses it.
BOUNDARY = "\0"
_LEAST_PENDING = 2**22
_SENTENCES_A_BATCH = 10_000

Counts = tuple[list[str], Any]  # words, and their bigrams with the boundary last


class Tally:
    """Running bigram counts. Tallies of a text's parts add up to the tally of the whole."""

    def __init__(self) -> None:
        self._ids: defaultdict[str, int] = defaultdict(count(1).__next__, {BOUNDARY: 0})
        self._pairs = sparse.csr_array((1, 1), dtype=np.int64)
        self._pending: list[tuple[np.ndarray, np.ndarray, np.ndarray]] = []

    def add_tokens(self, words: Sequence[str], places: np.ndarray | slice = slice(None)) -> "Tally":
        """Count each pair of neighbours in the sequence `words[places]`.

        No boundary is added at either end, so the caller must supply them.
        """
        ids = self._number(words)[places]
        # Pairs sort fastest as single integers.
        keys, counts = np.unique(ids[:-1] << 32 | ids[1:], return_counts=True)
        return self._add(keys >> 32, keys & 0xFFFFFFFF, counts)

    def add_sentences(self, sentences: Iterable[Iterable[str]]) -> "Tally":
        """Count the bigrams of each sentence, with a boundary before and after it."""
        stream = iter(sentences)
        while batch := list(islice(stream, _SENTENCES_A_BATCH)):
            tokens = [BOUNDARY]
            for sentence in batch:
                tokens += filter(None, map(clean_word, sentence))
                tokens.append(BOUNDARY)
            self.add_tokens(tokens)
        return self

    def add_counts(self, words: list[str], bigrams: sparse.sparray) -> "Tally":
        """Add the bigram counts of these words, whose last row and column are the boundary's."""
        ids, pairs = self._number([*words, BOUNDARY]), bigrams.tocoo()
        return self._add(ids[pairs.row], ids[pairs.col], pairs.data)

    def to_counts(self) -> Counts:
        """Return the words in the order first met, and their bigrams with the boundary last."""
        self._fold()
        pairs, size = self._pairs.tocoo(), len(self._ids)
        places = (pairs.row - 1) % size, (pairs.col - 1) % size
        return list(self._ids)[1:], sparse.coo_array((pairs.data, places), shape=(size, size))

    def _number(self, words: Sequence[str]) -> np.ndarray:
        """Return each word's ID, giving new words the next free ones."""
        return np.fromiter(map(self._ids.__getitem__, words), np.int64, len(words))

    def _add(self, firsts: np.ndarray, seconds: np.ndarray, counts: np.ndarray) -> "Tally":
        """Queue counts of pairs of IDs, and fold them into the matrix once there are enough."""
        self._pending.append((firsts.astype(np.int32), seconds.astype(np.int32), counts))
        # Waiting for as many new pairs as there are old keeps the total cost of folding linear.
        if sum(len(part[0]) for part in self._pending) > max(_LEAST_PENDING, self._pairs.nnz):
            self._fold()
        return self

    def _fold(self) -> None:
        """Add the queued counts to the matrix of bigrams."""
        if self._pending:
            firsts, seconds, counts = map(np.concatenate, zip(*self._pending, strict=True))
            self._pending.clear()
            shape = (len(self._ids),) * 2
            self._pairs.resize(shape)
            self._pairs = self._pairs + sparse.csr_array((counts, (firsts, seconds)), shape=shape)


def clean_word(word: str) -> str:
    """Return a word in NFC, trimmed, with no invisible marks, tabs or line breaks."""
    return normalize(
        word if word.isprintable() and word == word.strip() else " ".join(visible(word).split())
    )
