"""Marks of length, stress and vowels that a dictionary adds, and that text does not have.

A Wiktionary page's title is spelt as in text, and its canonical form has the marks.
"""

import re
import unicodedata
from collections import Counter

# A dictionary that adds one of these adds the others too.
_SETS = (
    "\u0304\u0306",  # long and short vowels
    "".join(map(chr, [*range(0x064B, 0x0653), 0x0670])),  # Arabic's vowels
    "".join(map(chr, [*range(0x05B0, 0x05BE), 0x05C1, 0x05C2])),  # Hebrew's
)
_CYRILLIC_STRESS = re.compile("(?<=[\u0400-\u04ff])[\u0300\u0301]")


class DictionaryMarks:
    """Learns which combining marks a dictionary adds to the ordinary spelling."""

    def __init__(self) -> None:
        self._in_titles: Counter[str] = Counter()
        self._added: Counter[str] = Counter()

    def note(self, title: str, canonical_forms: list[str]) -> None:
        """Count the marks in a page's title, and those that its canonical forms add to it."""
        self._in_titles.update(_marks(title))
        for form in canonical_forms:
            added = _marks(form) - _marks(title)
            if _without(form, added) == unicodedata.normalize("NFC", title):
                self._added.update(added)

    def found(self) -> set[str]:
        """Return the marks that are more often added than seen in titles, and their companions."""
        marks = {mark for mark, n in self._added.items() if n > self._in_titles[mark]}
        related = {other for group in _SETS if marks & set(group) for other in group}
        return marks | {mark for mark in related if not self._in_titles[mark]}


def as_in_text(word: str, marks: set[str]) -> str:
    """Remove these combining marks, and Cyrillic stress marks, from a word."""
    word = _CYRILLIC_STRESS.sub("", word)
    return _without(word, marks) if marks else word


def without_marks(word: str) -> str:
    """Remove every mark of length, stress or vowels that a dictionary might have added."""
    return as_in_text(word, set("".join(_SETS)))


def _marks(word: str) -> set[str]:
    """Return the combining marks in a word."""
    return set(filter(unicodedata.combining, unicodedata.normalize("NFD", word)))


def _without(word: str, marks: set[str]) -> str:
    letters = (c for c in unicodedata.normalize("NFD", word) if c not in marks)
    return unicodedata.normalize("NFC", "".join(letters))
