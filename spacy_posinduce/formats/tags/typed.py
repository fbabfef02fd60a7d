"""One label as a person types it: `NOUN|Number=Plur`, `n.`, `N.PL`, `noun or verb`."""

import re
from typing import NamedTuple

from .. import notation
from .glosses import GLOSS, with_one_pos, with_possessor
from .tag_map import NARROWER, TagMap

_NO_ANSWER = re.compile(r"[?_\-–—\s]*|n/a", re.IGNORECASE)
_BETWEEN_TAGS = re.compile(r"[\s.,/;:+()?]+|-(?!person|gender)")
_BETWEEN_READINGS = re.compile(r"\s+or\s+", re.IGNORECASE)
_FEATURE = re.compile(r"(^|\|)\s*[^\W\d][\w\[\]]+\s*=")


class Meaning(NamedTuple):
    """A label's readings, and the names in it that were not understood."""

    readings: list[str]
    unknown: list[str]

    @property
    def has_pos(self) -> bool:
        return any(reading.startswith("POS=") for reading in self.readings)


def is_answer(label: str) -> bool:
    """Return whether a label says anything, unlike a blank, `?`, a dash or `n/a`."""
    return not _NO_ANSWER.fullmatch(label)


def has_features(label: str) -> bool:
    """Return whether a label has a part of the form `Feature=`."""
    return bool(_FEATURE.search(label))


def is_notation(label: str) -> bool:
    """Return whether a label parses as our notation, and has at least one attribute."""
    try:
        return bool(notation.standard(label))
    except ValueError:
        return False


def interpret(label: str, tags: TagMap) -> Meaning:
    """Turn a typed label into readings. Raise ValueError for a broken `Feature=Value`."""
    if (given := tags.find_given(label)) is not None:
        return Meaning([given] if given else [], [])
    # Only a treebank of UD 1 means CONJ by that name, and it writes in capitals.
    if is_notation(label) and not re.search(r"\b[Cc]onj\b", label.partition("|")[0]):
        return Meaning([notation.standard(label)], [])
    readings: list[str] = []
    unknown: list[str] = []
    for choice in _BETWEEN_READINGS.split(label):
        features = [part for part in choice.split("|") if "=" in part]
        names = " ".join(part for part in choice.split("|") if "=" not in part)
        for reading in _read_names(names.strip(), tags, unknown):
            readings.append(notation.standard("|".join(reading + features)))
    return Meaning(list(dict.fromkeys(filter(None, readings))), unknown)


def names_pos(label: str, tags: TagMap) -> bool:
    """Return whether a label is valid notation, or names a part of speech in other words."""
    try:
        return is_notation(label) or (is_answer(label) and interpret(label, tags).has_pos)
    except ValueError:
        return False


def _read_names(text: str, tags: TagMap, unknown: list[str]) -> list[list[str]]:
    """Look up the names in a label, and return each reading's attributes.

    Each further part of speech opens a reading, so `N.PL/V` has two. Names that are not found are
    appended to `unknown`.
    """
    readings: list[list[str]] = [[]]
    if tags.find(text) is None:
        text = GLOSS.sub(lambda gloss: with_one_pos(gloss[0], tags, unknown), text)
    for name in _split_names(text, tags):
        if (found := tags.find(name)) is None:
            unknown.append(name)
            continue
        earlier = [part for part in readings[-1] if part.startswith("POS=")]
        if earlier and name.lower() == "prop" and found in NARROWER:
            readings[-1].remove(earlier[0])
        elif earlier and found.startswith("POS=") and found not in earlier:
            readings.append([])
        readings[-1].append(found)
    return list(map(with_possessor, readings))


def _split_names(text: str, tags: TagMap) -> list[str]:
    """Split a label into names at spaces and punctuation, keeping `proper noun` and such whole."""
    if not text or tags.find(text) is not None:
        return [text] if text else []
    names: list[str] = []
    for word in filter(None, _BETWEEN_TAGS.split(text)):
        if names and tags.find(f"{names[-1]} {word}") is not None:
            names[-1] += f" {word}"
        else:
            names.append(word)
    return names or [text]
