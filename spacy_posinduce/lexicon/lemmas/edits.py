"""The edits at either end of a word that turn it into its lemma."""

from difflib import SequenceMatcher
from typing import NamedTuple

from ...util.spelling import lower


class Edit(NamedTuple):
    """At one end of a word, take `old` off and put `new` on."""

    old: str = ""
    new: str = ""

    def __str__(self) -> str:
        return f"{self.old}\t{self.new}"


class Rule(NamedTuple):
    lowered: bool
    start: Edit
    end: Edit


def apply_edits(form: str, start: Edit, end: Edit) -> str:
    return start.new + form[len(start.old) : len(form) - len(end.old)] + end.new


def find_rule(word: str, lemma: str) -> Rule | None:
    """The rule that keeps the longest stem. None where there is no stem, as for "went" and "go"."""
    lowered = lemma == lower(lemma)
    form = lower(word) if lowered else word
    if form == lemma:
        return Rule(lowered, Edit(), Edit())
    at, to, size = SequenceMatcher(None, form, lemma, autojunk=False).find_longest_match()
    if not size:
        return None
    return Rule(lowered, Edit(form[:at], lemma[:to]), Edit(form[at + size :], lemma[to + size :]))
