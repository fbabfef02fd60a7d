"""What a plain text shows of how its language is written."""

import re
from dataclasses import dataclass

from ..files.native import Parts
from ..util.spelling import is_capitalised, lower

_DOTTED = re.compile(r"([^\s\d.]{1,3}\.)+[^\s\d.]{1,2}")


@dataclass(frozen=True)
class Orthography:
    """A language's abbreviations, its lower-case words, and whether its apostrophe is a letter."""

    abbreviations: frozenset[str] = frozenset()  # by `abbreviation_key`, with no final stop
    lower_case: frozenset[str] = frozenset()  # words that take a capital only to open a sentence
    apostrophe_is_letter: bool = False

    def is_abbreviation(self, word: str) -> bool:
        """Return whether the word, without its stop, is an abbreviation, initial or ordinal."""
        is_initial = (len(word) == 1 and word.isupper()) or _DOTTED.fullmatch(word) is not None
        keys = abbreviation_key(word), lower(word)
        return is_initial or not self.abbreviations.isdisjoint(keys)

    def opens_sentence(self, word: str) -> bool:
        """Return whether the word has a capital that it takes only at the start of a sentence."""
        return is_capitalised(word) and lower(word) in self.lower_case

    def to_parts(self) -> Parts:
        return {
            "orthography.abbreviations": sorted(self.abbreviations),
            "orthography.lower_case": sorted(self.lower_case),
            "orthography.letters": ["'"] if self.apostrophe_is_letter else [],
        }

    @classmethod
    def from_parts(cls, parts: Parts) -> "Orthography":
        return cls(
            frozenset(parts["orthography.abbreviations"]),
            frozenset(parts["orthography.lower_case"]),
            "'" in parts["orthography.letters"],
        )


def abbreviation_key(word: str) -> str:
    """Return the key under which an abbreviation is listed: the word, or zeros for a number.

    A number is keyed by its length, since a language may write days as ordinals, and years not.
    """
    return "0" * max(len(word), 2) if word.isdecimal() else word
