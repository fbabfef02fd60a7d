"""spaCy's tokenisation at the cost of the vocabulary, not of the text.

spaCy's rule-based tokenizer works on one space-separated chunk at a time. So chunks and their
bigrams are counted, each distinct chunk is tokenised once, and the counts are rewritten.
"""

from collections import defaultdict
from functools import cached_property
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from .counts import count_pairs
from .letters_only import skip_letters
from .tokenizing import GLUE

# Each of a tokenizer's searches, and what it returns when it finds nothing.
_SEARCHES = {
    "prefix_search": None,
    "suffix_search": None,
    "token_match": None,
    "url_match": None,
    "infix_finditer": (),
}


class Tokenized(NamedTuple):
    """Some chunks' tokens end to end, as places in `words`, and how many each chunk has."""

    words: list[str]
    places: np.ndarray
    lengths: np.ndarray


class ChunkTokenizer:
    """A tokenizer's rules on a bare vocabulary, since lexeme attributes cost the most."""

    def __init__(self, tokenizer: Any) -> None:
        names = (*_SEARCHES, "rules", "faster_heuristics")
        self._settings = {name: getattr(tokenizer, name) for name in names}

    def __call__(self, chunks: list[str]) -> Tokenized:
        # A line break is a token of its own, so no rule can reach from one chunk into the next.
        doc = self._tokenizer("\n".join(chunks).replace(GLUE, " "))
        orths, strings = doc.to_array("ORTH"), doc.vocab.strings
        breaks = np.flatnonzero(orths == np.uint64(strings["\n"]))
        keys, places = np.unique(np.delete(orths, breaks), return_inverse=True)
        lengths = np.diff(breaks, prepend=-1, append=len(orths)) - 1
        return Tokenized([strings[key] for key in keys.tolist()], places, lengths)

    @cached_property
    def _tokenizer(self) -> Any:
        from spacy.tokenizer import Tokenizer
        from spacy.vocab import Vocab

        quick = {name: skip_letters(self._settings[name], no) for name, no in _SEARCHES.items()}
        return Tokenizer(Vocab(), **self._settings | quick)


def split_chunks(
    bigrams: sparse.coo_array, batches: list[Tokenized]
) -> tuple[list[str], sparse.csr_array]:
    """Turn counts of chunks into counts of their words."""
    index: defaultdict[str, int] = defaultdict(count().__next__)
    tokens = [np.fromiter(map(index.__getitem__, b.words), np.int32)[b.places] for b in batches]
    ids = np.concatenate([*tokens, [len(index)]], dtype=np.int32)
    lengths = np.concatenate([*(batch.lengths for batch in batches), [1]])
    last = np.cumsum(lengths) - 1
    inner = np.delete(np.arange(len(ids)), last)
    inner_counts = np.repeat(np.asarray(bigrams.sum(axis=1)), lengths - 1)
    return list(index), count_pairs(
        np.concatenate([ids[last][bigrams.row], ids[inner]]),
        np.concatenate([ids[last - lengths + 1][bigrams.col], ids[inner + 1]]),
        np.concatenate([bigrams.data, inner_counts]),
        len(index) + 1,
    )
