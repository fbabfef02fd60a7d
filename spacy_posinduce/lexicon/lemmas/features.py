"""The features by which a word's possible lemmas are ranked.

Saved weights depend on them, so changing one takes a new version of the formats.
"""

from typing import Any

from ...formats import notation
from .edits import Edit

# One of the functions below, and its arguments. These are kept so few and short that words share
# templates, and a template's features need be spelt out only once.
Template = tuple[Any, ...]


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
