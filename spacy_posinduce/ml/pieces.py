"""The runs of words that the models read: sentences, with white space left out."""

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
        return np.cumsum(self.lengths) - self.lengths

    def batches(self) -> Iterator["Pieces"]:
        """The same pieces in order, few enough at a time to bound the memory that they take."""
        starts = self.starts
        cuts = np.flatnonzero(np.diff(starts // _WORDS_A_BATCH, prepend=-1)).tolist()
        for first, end in zip(cuts, [*cuts[1:], len(starts)], strict=False):
            lengths = self.lengths[first:end]
            rows = self.rows[starts[first] :][: lengths.sum()]
            yield Pieces(rows, lengths, self.opens[first:end])


def split_pieces(docs: list[Doc], starts: np.ndarray | None = None) -> Pieces:
    """`starts` marks the tokens that open a sentence, in place of the Docs' own marks."""
    if starts is None:
        starts = sentence_starts(*docs)
    rows = np.flatnonzero(is_word(*docs))
    sizes = np.unique(np.cumsum(starts)[rows], return_counts=True)[1]
    n_pieces = np.ceil(sizes / LONGEST_PIECE).astype(int)
    sentence = np.repeat(np.arange(len(sizes)), n_pieces)
    place = np.arange(len(sentence)) - (np.cumsum(n_pieces) - n_pieces)[sentence]
    # A sentence's pieces differ in length by one word at most.
    return Pieces(rows, (sizes[sentence] + place) // n_pieces[sentence], place == 0)
