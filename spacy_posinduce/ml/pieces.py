"""Cutting Docs into pieces for the models: sentences without white space, or parts of long ones."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from spacy.tokens import Doc

from ..tokens.words import is_word, sentence_starts

# A longer sentence is read in pieces, since parsing takes memory by the square of the length.
LONGEST_PIECE = 256
_WORDS_A_BATCH = 2000


class Pieces(NamedTuple):
    """Runs of words that are read together: sentences, or parts of very long ones."""

    rows: np.ndarray  # each word's place among the tokens of all the Docs, end to end
    lengths: np.ndarray  # the words in each piece
    opens: np.ndarray  # whether each piece starts a sentence

    @property
    def starts(self) -> np.ndarray:
        """The index in `rows` of each piece's first word."""
        return np.cumsum(self.lengths) - self.lengths

    def batches(self) -> Iterator["Pieces"]:
        """Yield the pieces in order, in batches of about 2,000 words, to bound the memory used."""
        starts = self.starts
        cuts = np.flatnonzero(np.diff(starts // _WORDS_A_BATCH, prepend=-1)).tolist()
        for first, end in zip(cuts, [*cuts[1:], len(starts)], strict=False):
            lengths = self.lengths[first:end]
            rows = self.rows[starts[first] :][: lengths.sum()]
            yield Pieces(rows, lengths, self.opens[first:end])


def split_pieces(docs: list[Doc], starts: np.ndarray | None = None) -> Pieces:
    """Split the Docs' words into sentences, and cut those over `LONGEST_PIECE` into even parts.

    `starts` marks the tokens that open a sentence, in place of the Docs' own marks.
    """
    if starts is None:
        starts = sentence_starts(*docs)
    rows = np.flatnonzero(is_word(*docs))
    sizes = np.unique(np.cumsum(starts)[rows], return_counts=True)[1]
    n_pieces = np.ceil(sizes / LONGEST_PIECE).astype(int)
    sentence = np.repeat(np.arange(len(sizes)), n_pieces)
    place = np.arange(len(sentence)) - (np.cumsum(n_pieces) - n_pieces)[sentence]
    # A sentence's pieces differ in length by one word at most.
    return Pieces(rows, (sizes[sentence] + place) // n_pieces[sentence], place == 0)
