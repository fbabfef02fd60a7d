"""Lemmas: those that were given, and a ranking of edits that extends them to other words."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property

from ...files.native import Parts
from ...formats.notation import word_class
from ...util.caches import BoundedCache
from ...util.look_alikes import fold_marks, has_look_alikes
from ...util.spelling import lower
from .ranker import Ranker

_FOLDS_MARKS = "folds marks"


@dataclass
class Lemmas:
    given: dict[tuple[str, str], str]  # by word and reading, the commonest first
    ranker: Ranker | None = None
    folds_marks: bool = True  # whether look-ups fold look-alike marks; false in older files
    _found: BoundedCache[tuple[str, str], str] = field(default_factory=BoundedCache, compare=False)

    @classmethod
    def from_parts(cls, parts: Parts) -> "Lemmas":
        words, readings, lemmas = (parts[f"lemmas.{key}"] for key in ("words", "readings", "given"))
        given = dict(zip(zip(words, readings, strict=True), lemmas, strict=True))
        ranker = Ranker.from_parts(parts) if "lemmas.features" in parts else None
        return cls(given, ranker, _FOLDS_MARKS in parts.get("lemmas.options", ()))

    def to_parts(self) -> Parts:
        parts: Parts = {
            "lemmas.words": [word for word, _ in self.given],
            "lemmas.readings": [reading for _, reading in self.given],
            "lemmas.given": list(self.given.values()),
            "lemmas.options": [_FOLDS_MARKS] if self.folds_marks else [],
        }
        return parts | (self.ranker.to_parts() if self.ranker else {})

    def find(self, word: str, reading: str) -> str:
        """Return the word's lemma: as given for this reading or its part of speech, or guessed.

        Return an empty string if none is given and there is no ranker to guess.
        """
        if (lemma := self._found.get((word, reading))) is None:
            lemma = self._found.remember((word, reading), self._work_out(word, reading))
        return lemma

    def _work_out(self, word: str, reading: str) -> str:
        """Compute what `find` returns, without its cache."""
        pos = word_class(reading)
        given = self.given.get((word, reading)) or self._by_class.get((word, pos))
        usual = self._spellings.get(fold_marks(word), word) if self.folds_marks else word
        if not given and usual != word:
            return self.find(usual, reading)
        if given or self.ranker is None:
            return given or ""
        # A capital on a name is its own, and on another word comes from the sentence.
        if pos != "PROPN" and word != lower(word) and (lower(word), pos) in self._by_class:
            return self.find(lower(word), reading)
        return self.ranker.best(word, reading, self._known.get(pos, set()).__contains__)

    @cached_property
    def _by_class(self) -> dict[tuple[str, str], str]:
        """The commonest given lemma of each word and part of speech."""
        return {
            (w, word_class(reading)): lemma for (w, reading), lemma in reversed(self.given.items())
        }

    @cached_property
    def _spellings(self) -> dict[str, str]:
        """The commonest given word for each spelling with folded look-alike marks."""
        return {fold_marks(w): w for w, _ in reversed(self.given) if has_look_alikes(w)}

    @cached_property
    def _known(self) -> dict[str, set[str]]:
        """The given lemmas, by part of speech."""
        known = defaultdict(set)
        for (_, reading), lemma in self.given.items():
            known[word_class(reading)].add(lemma)
        return dict(known)
