"""The edits that turn a word into a lemma, and the features by which such lemmas are ranked.

Saved weights depend on the features, so changing one takes a new version of the formats.
"""

from difflib import SequenceMatcher
from typing import Any, NamedTuple

from ...formats import notation
from ...util.spelling import lower

# One of the functions below, and its arguments. These are kept so few and short that words share
# templates, and a template's features need be spelt out only once.
Template = tuple[Any, ...]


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


def features_of(template: Template) -> list[str]:
    """Call a template's function on its arguments, and return the feature names that it gives."""
    spell_out, *arguments = template
    return spell_out(*arguments)


def rule_features(reading: str, start: Edit, end: Edit) -> list[str]:
    """List the features that pair the two edits with the reading and each of its attributes."""
    pos, attributes = notation.word_class(reading), notation.parse(reading)
    edits, at_start = [f"end {pos} {end} "], []
    if any(start):
        edits.append(f"start {pos} {start} ")
        at_start.append("start")
    return [
        f"cut {pos} {len(end.old)}",
        f"off {reading} {end.old}",
        f"off {end.old}",
        f"any {end}",
        *at_start,
        *[edit + name for edit in edits for name in (f"as {reading}", *attributes)],
    ]


def lemma_features(
    pos: str, known: bool, head_letters: int, length: int, shape: str, lowered: bool
) -> list[str]:
    """List the features of a candidate lemma as a whole: whether it is known, its length and case.

    `head_letters` is the length of the known lemma that it ends in, or 0.
    """
    return [
        f"known {known}",
        f"known {known} {pos} {min(length, 5)}",
        f"head {head_letters}",
        f"case {pos} {shape} {lowered}",
        f"length {pos} {length}",
    ]


def stem_end_features(pos: str, end: Edit, letters: str) -> list[str]:
    """List the features that pair the edit at the end with the last `letters` of the stem."""
    edit = f"{end} after "
    own = f"end {pos} {edit}"
    return [f"any {edit}{letters[-1:]}", *[own + letters[-n:] for n in (1, 2, 3, 4)]]


def lemma_end_features(pos: str, letters: str) -> list[str]:
    """List the features for the last one to four `letters` of a candidate lemma."""
    return [f"lemma -{letters[-2:]}", *[f"lemma {pos} -{letters[-n:]}" for n in (1, 2, 3, 4)]]


def start_features(pos: str, start: Edit, stem: str, lemma: str) -> list[str]:
    """List the features for an edit at the start, and the first letters of stem and lemma."""
    return [
        *[f"start {pos} {start} before {stem[:n]}" for n in (1, 2)],
        *[f"lemma {pos} {lemma[:n]}-" for n in (1, 2)],
    ]
