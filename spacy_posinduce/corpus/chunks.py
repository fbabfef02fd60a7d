"""Tokenising counts instead of text, so that the time depends on the vocabulary's size.

Chunks between spaces and their bigrams are counted, each distinct chunk is tokenized once, and the
counts are rewritten. Multiword tokens become words in the same way.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import chain, count

import numpy as np

from ..tokenizing.segmenter import Segmenter
from ..util.parallel import slices
from ..util.progress import with_progress
from .counts import count_pairs
from .shards import GLUE
from .tally import Counts

_CHUNKS_A_BATCH = 5000


def tokenize_chunks(counts: Counts, segmenter: Segmenter) -> Counts:
    """Turn counts of the chunks between spaces into counts of their tokens."""

    def tokenize(chunks: list[str]) -> list[Sequence[str]]:
        found = segmenter.tokenize_chunks(chunks)
        return [
            segmenter.tokens(chunk.replace(GLUE, " ")) if GLUE in chunk else tokens
            for chunk, tokens in zip(chunks, found, strict=True)
        ]

    return _rewrite(counts, tokenize)


def split_each(counts: Counts, split: Callable[[str], Sequence[str]]) -> Counts:
    """Turn counts of tokens into counts of the words that `split` makes of each."""
    return _rewrite(counts, lambda units: list(map(split, units)))


def _rewrite(counts: Counts, split_batch: Callable[[list[str]], list[Sequence[str]]]) -> Counts:
    """Split every unit into pieces, and return the pieces with their bigram counts.

    A bigram of two units becomes one of the first's last piece and the second's first piece.
    """
    units, bigrams = counts[0], counts[1].tocoo()
    index: defaultdict[str, int] = defaultdict(count().__next__)
    pieces, sizes = [], []
    for part in with_progress(slices(len(units), _CHUNKS_A_BATCH), "Tokenizing"):
        batch = split_batch(units[part])
        pieces.append(np.fromiter(map(index.__getitem__, chain.from_iterable(batch)), np.int32))
        sizes.append(np.fromiter(map(len, batch), np.int64))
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
