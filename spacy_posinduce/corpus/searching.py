"""Finding the lines that are worth tokenising."""

from collections.abc import Collection, Iterator
from heapq import heapify, heappop, heappush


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
