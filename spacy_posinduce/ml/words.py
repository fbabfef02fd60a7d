"""A Doc as the models see it: words in sentences, with white space left out."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from spacy.attrs import IS_ALPHA, NORM, ORTH, SENT_START
from spacy.tokens import Doc

from ..tokenizing.cutter import plain

# The span group of tokens that were split into several words. Each word's form is its NORM.
MULTIWORD_TOKENS = "multiword_tokens"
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


def form_keys(doc: Doc) -> np.ndarray:
    """The hash of each token's form: its text, or for a word of a multiword token its NORM."""
    keys = doc.to_array(ORTH)
    if MULTIWORD_TOKENS in doc.spans:
        inside = _in_multiword_token(doc)
        keys[inside] = doc.to_array(NORM)[inside]
    return keys


def is_word(doc: Doc) -> np.ndarray:
    """False for white space, unless it stands in for a word of a one-letter multiword token."""
    # spaCy's IS_SPACE misses the zero-width space.
    words, keys, strings = doc.to_array(IS_ALPHA) > 0, doc.to_array(ORTH), doc.vocab.strings
    others = ~words
    words[others] = [bool(plain(strings[key]).strip()) for key in keys[others].tolist()]
    if MULTIWORD_TOKENS in doc.spans:
        words[_in_multiword_token(doc)] = True
    return words


def sentence_starts(doc: Doc) -> np.ndarray:
    starts = doc.to_array(SENT_START) == 1
    starts[:1] = True
    return starts


def cut_pieces(docs: list[Doc], starts: np.ndarray | None = None) -> Pieces:
    """`starts` marks the tokens that open a sentence, in place of the Docs' own marks."""
    if starts is None:
        starts = np.concatenate(list(map(sentence_starts, docs)))
    rows = np.flatnonzero(np.concatenate(list(map(is_word, docs))))
    sizes = np.unique(np.cumsum(starts)[rows], return_counts=True)[1]
    n_pieces = -(-sizes // LONGEST_PIECE)
    sentence = np.repeat(np.arange(len(sizes)), n_pieces)
    place = np.arange(len(sentence)) - (np.cumsum(n_pieces) - n_pieces)[sentence]
    # A sentence's pieces differ in length by one word at most.
    return Pieces(rows, (sizes[sentence] + place) // n_pieces[sentence], place == 0)


def split_by_doc(rows: np.ndarray, docs: list[Doc]) -> list[np.ndarray]:
    ends = np.cumsum([len(doc) for doc in docs]).tolist()
    return [rows[end - len(doc) : end] for doc, end in zip(docs, ends, strict=True)]


def _in_multiword_token(doc: Doc) -> list[int]:
    return [i for span in doc.spans[MULTIWORD_TOKENS] for i in range(span.start, span.end)]
