"""Finding the lines of a text that hold certain words, without tokenising all of it."""

from collections.abc import Collection, Iterator
from functools import lru_cache
from heapq import heapify, heappop, heappush

from ..tokenizing.segmenter import Segmenter

_CACHED_CHUNKS = 2**16


def candidate_lines(words: Collection[str], text: str, segmenter: Segmenter) -> Iterator[str]:
    """Yield the lines of the text that may have one of the words as a token.

    Where it is quick to check, a line that has "th" only inside a longer word is left out.
    """
    if segmenter.tokenization.multiwords or not segmenter.works_by_chunks:
        return lines_with(words, text)
    tokens_of = lru_cache(_CACHED_CHUNKS)(segmenter.tokens)

    def holds(line: str, word: str) -> bool:
        return " " in word or any(word in tokens_of(c) for c in line.split() if word in c)

    lines = lines_with(words, text)
    return (line for line in lines if any(holds(line, word) for word in words if word in line))


def lines_with(words: Collection[str], text: str) -> Iterator[str]:
    """Yield, in order, the lines that contain any of the words as a substring.

    The caller may remove words from `words` between lines, and they are then no longer sought.
    """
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
