"""Words with a space in them, such as Vietnamese `học sinh`."""

from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

from ..formats.annotated.conllu import Record

Offsets = tuple[int, int]


class SpacedWords:
    """A list of words with spaces in them, which also matches them with a capital."""

    def __init__(self, words: Iterable[str]) -> None:
        self.words = {form for word in words for form in (word, word[0].upper() + word[1:])}
        self._starts = {word[:n] for word in self.words for n in range(1, len(word) + 1)}

    def join(self, text: str, spans: list[Offsets]) -> list[Offsets]:
        """Merge the tokens' spans that together spell a listed word, leftmost and longest first."""
        joined, i = [], 0
        while i < len(spans):
            start, last = spans[i][0], i
            for j in range(i, len(spans)):
                if (run := text[start : spans[j][1]]) not in self._starts:
                    break
                if run in self.words:
                    last = j
            joined.append((start, spans[last][1]))
            i = last + 1
        return joined


def mostly_joined(words: Iterable[str], treebank: list[Record]) -> frozenset[str]:
    """Return the words that have a space, except those that the treebank more often has as two."""
    lead = Counter(dict.fromkeys((word for word in words if " " in word), 0))
    for record in treebank if lead else ():
        forms = [token.form for token in record.tokens()]
        lead.update(form for form in forms if " " in form)
        lead.subtract(pair for pair in map(" ".join, pairwise(forms)) if pair in lead)
    return frozenset(word for word, n in lead.items() if n >= 0)
