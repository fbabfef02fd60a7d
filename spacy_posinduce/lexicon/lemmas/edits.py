"""The edits at either end of a word that turn it into its lemma."""

from difflib import SequenceMatcher
from typing import NamedTuple

from ...util.spelling import lower


class Edit(NamedTuple):
    """A change at one end of a word: `old` comes off, and `new` goes on."""

    old: str = ""
    new: str = ""

    def __str__(self) -> str:
        return f"{self.old}\t{self.new}"


Rule = tuple[Edit, Edit]  # at the start of a word, and at its end


def apply_edits(form: str, start: Edit, end: Edit) -> str:
    """Return the form with one edit made at its start and one at its end."""
    return start.new + form[len(start.old) : len(form) - len(end.old)] + end.new


def find_rule(word: str, lemma: str) -> Rule | None:
    """Return the edits that turn a word into its lemma and keep the longest stem.

    Return None if the two share no letter, as "went" and "go" do not. The word is lower-cased first
    if the lemma is in lower case.
    """
    form = lower(word) if lemma == lower(lemma) else word
    if form == lemma:
        return Edit(), Edit()
    at, to, size = SequenceMatcher(None, form, lemma, autojunk=False).find_longest_match()
    if not size:
        return None
    return Edit(form[:at], lemma[:to]), Edit(form[at + size :], lemma[to + size :])
