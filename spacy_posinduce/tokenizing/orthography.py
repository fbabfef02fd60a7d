"""What a plain text shows of how its language is written."""

import re
from dataclasses import dataclass

from ..files.native import Parts
from ..util.spelling import is_capitalised, lower

_DOTTED = re.compile(r"([^\s\d.]{1,3}\.)+[^\s\d.]{1,2}")


@dataclass(frozen=True)
class Orthography:
    abbreviations: frozenset[str] = frozenset()  # by `abbreviation_key`, with no final stop
    lower_case: frozenset[str] = frozenset()  # words that take a capital only to open a sentence
    apostrophe_is_letter: bool = False

    def is_abbreviation(self, word: str) -> bool:
        """Whether a full stop after it need not end the sentence. Initials and ordinals count."""
        is_initial = (len(word) == 1 and word.isupper()) or _DOTTED.fullmatch(word) is not None
        return is_initial or not self.abbreviations.isdisjoint(
            [abbreviation_key(word), lower(word)]
        )

    def opens_sentence(self, word: str) -> bool:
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
    """Numbers go by their length: a language may write days as ordinals, and years not."""
    return "0" * max(len(word), 2) if word.isdecimal() else word
