"""Finding the lines that are worth tokenising."""

from collections.abc import Collection, Iterator
from functools import lru_cache
from heapq import heapify, heappop, heappush

from ..tokenizing.segmenter import Segmenter

_CACHED_CHUNKS = 2**16


def candidate_lines(words: Collection[str], text: str, segmenter: Segmenter) -> Iterator[str]:
    """`lines_with`, less those where a word such as "th" is only part of a longer one."""
    if segmenter.tokenization.multiwords or not segmenter.works_by_chunks:
        return lines_with(words, text)
    tokens_of = lru_cache(_CACHED_CHUNKS)(segmenter.tokens)

    def holds(line: str, word: str) -> bool:
        return " " in word or any(word in tokens_of(c) for c in line.split() if word in c)

    lines = lines_with(words, text)
    return (line for line in lines if any(holds(line, word) for word in words if word in line))


def lines_with(words: Collection[str], text: str) -> Iterator[str]:
    """The lines that spell any of the words, in order. The caller may shrink `words` meanwhile."""
    coming = [(text.find(word), word) for word in words]
    heapify(coming)
    end = 0
    while coming:
        at, word = heappop(coming)
        if at < 0 or word not in words:
            continue
        if at >= end:
            start, end = text.rfind("\n", 0, at) + 1, text.find("\n", at) + 1 or len(text)
            yield text[start:end].rstrip("\n")
        heappush(coming, (text.find(word, end), word))
