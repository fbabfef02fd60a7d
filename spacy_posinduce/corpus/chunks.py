"""Tokenising at the cost of the vocabulary, not of the text.

Chunks between spaces and their bigrams are counted, each distinct chunk is tokenized once, and the
counts are rewritten. Multiword tokens become words in the same way.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import chain, count
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ..tokenizing.segmenter import Segmenter
from ..util.parallel import slices
from ..util.progress import with_progress
from .counts import count_pairs
from .units import GLUE

Counts = tuple[list[str], Any]  # words, and their bigrams with the boundary last

_CHUNKS_A_BATCH = 5000
_SETTINGS = (
    *("prefix_search", "suffix_search", "infix_finditer", "token_match", "url_match"),
    *("rules", "faster_heuristics"),
)


class Splits(NamedTuple):
    """Some units' pieces end to end, as places in `words`, and how many each unit has."""

    words: list[str]
    places: np.ndarray
    lengths: np.ndarray


def tokenize_chunks(counts: Counts, segmenter: Segmenter) -> Counts:
    if segmenter.rules is None:
        return (
            split_each(counts, segmenter.tokenize_chunk)
            if segmenter.tokenization.boundaries
            else counts
        )
    tokenizer = _on_bare_vocabulary(segmenter.rules)
    return _rewrite(counts, lambda chunks: _tokenize(chunks, tokenizer))


def split_each(counts: Counts, cut: Callable[[str], Sequence[str]]) -> Counts:
    def split_batch(units: list[str]) -> Splits:
        pieces = list(map(cut, units))
        words = list(chain.from_iterable(pieces))
        return Splits(words, np.arange(len(words)), np.array(list(map(len, pieces))))

    return _rewrite(counts, split_batch)


def _on_bare_vocabulary(tokenizer: Any) -> Any:
    """A copy that works out no lexeme attributes, and leaves a pipeline's vocabulary alone."""
    from spacy.tokenizer import Tokenizer
    from spacy.vocab import Vocab

    return Tokenizer(Vocab(), **{name: getattr(tokenizer, name) for name in _SETTINGS})


def _tokenize(chunks: list[str], tokenizer: Any) -> Splits:
    # A line break is a token of its own, so no rule can reach from one chunk into the next.
    doc = tokenizer("\n".join(chunks).replace(GLUE, " "))
    orths, strings = doc.to_array("ORTH"), doc.vocab.strings
    breaks = np.flatnonzero(orths == np.uint64(strings["\n"]))
    keys, places = np.unique(np.delete(orths, breaks), return_inverse=True)
    lengths = np.diff(breaks, prepend=-1, append=len(orths)) - 1
    return Splits([strings[key] for key in keys.tolist()], places, lengths)


def _rewrite(counts: Counts, split_batch: Callable[[list[str]], Splits]) -> Counts:
    units, bigrams = counts
    parts = with_progress(slices(len(units), _CHUNKS_A_BATCH), "Tokenizing")
    return _count_pieces(bigrams.tocoo(), (split_batch(units[part]) for part in parts))


def _count_pieces(bigrams: sparse.coo_array, batches: Iterable[Splits]) -> Counts:
    index: defaultdict[str, int] = defaultdict(count().__next__)
    pieces, sizes = [], []
    for batch in batches:
        pieces.append(np.fromiter(map(index.__getitem__, batch.words), np.int32)[batch.places])
        sizes.append(batch.lengths)
    ids = np.concatenate([*pieces, [len(index)]], dtype=np.int32)
    lengths = np.concatenate([*sizes, [1]])
    last = np.cumsum(lengths) - 1
    inner = np.delete(np.arange(len(ids)), last)
    inner_counts = np.repeat(np.asarray(bigrams.sum(axis=1)), lengths - 1)
    return list(index), count_pairs(
        np.concatenate([ids[last][bigrams.row], ids[inner]]),
        np.concatenate([ids[last - lengths + 1][bigrams.col], ids[inner + 1]]),
        np.concatenate([bigrams.data, inner_counts]),
        len(index) + 1,
    )
