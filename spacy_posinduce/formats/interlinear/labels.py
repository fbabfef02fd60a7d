"""UD's parts of speech from a linguist's own, and its features from Leipzig's abbreviations."""

import re
from collections import Counter
from collections.abc import Iterable

from .. import notation
from ..annotated.glossed import Analysis, is_gap, is_lexical
from ..tags.glosses import with_possessor
from ..tags.names import FIELD
from ..tags.tag_map import TagMap

_NAMES = re.compile(r"[^\W_]+")
_PERSON = re.compile(r"([0-4])(\D*)")


class Labeller:
    """Maps the tags and glosses of some files, and counts what it cannot map."""

    def __init__(self, tags: TagMap) -> None:
        self._tags = tags
        self.unmapped_tags: Counter[str] = Counter()
        self.unmapped_glosses: Counter[str] = Counter()

    def reading(self, tag: str) -> str:
        """Return a tag's attributes, or "" if they have no part of speech.

        A tag of several words, such as `Intransitive verb` or `v:intr`, is tried word by word.
        """
        found = self._tags.find(tag, FIELD)
        if found is None and (found := self._tags.find(tag.replace("_", " "), FIELD)) is None:
            # The last word is the head in `verbal noun`, and the first in `n.prop`.
            names = _NAMES.findall(tag)[:: -1 if re.search("[ _]", tag) else 1]
            found = self._tags.translate(names, Counter(), FIELD)
        return found if len(notation.values(found, "POS")) == 1 else ""

    def labels(self, tag: str, analysis: Analysis, has_pos: bool) -> tuple[str, str]:
        """Return a word's UPOS and FEATS. With `has_pos`, a tag that has no counterpart gives X."""
        reading = self.reading(tag) if tag and has_pos else ""
        if tag and has_pos and not reading:
            self.unmapped_tags[tag] += 1
            reading = "POS=X"
        pos = "".join(notation.values(reading, "POS"))
        own = [a for a in notation.parse(reading) if notation.feature_of(a) != "POS"]
        return pos, _one_value_each([*own, *self._features(analysis, pos)])

    def _features(self, analysis: Analysis, pos: str) -> list[str]:
        """List the attributes that a word's glosses name. A clitic's belong to another word."""
        found: list[str] = []
        for gloss in analysis.glosses:
            if is_gap(gloss) or (gloss != gloss.strip("=") and len(analysis.glosses) > 1):
                continue
            given = self._tags.find_given(gloss)
            meanings = [given] if given is not None else self._meanings(gloss)
            # A word with no tag may be a pronoun, whose person is its own.
            is_affix = len(analysis.glosses) > 1
            word_class = f"POS={pos or ('NOUN' if is_affix else 'PRON')}"
            for meaning in with_possessor([word_class, *meanings])[1:]:
                found += [a for a in meaning.split("|") if a and not a.startswith("POS=")]
        return found

    def _meanings(self, gloss: str) -> list[str]:
        """Look up the abbreviations in a gloss, which are in capitals or follow a person."""
        names = _NAMES.findall(gloss)
        if is_lexical(gloss):
            names = [name for name in names if name.isupper() or _PERSON.fullmatch(name)]
            names = names if re.search(r"[.:\\]", gloss) else []
        meanings = []
        for name in (name for name in names if len(name) > 1 or name not in "AIN"):
            person = _PERSON.fullmatch(name)
            for part in [name] if self._find(name) is not None or not person else person.groups():
                if (found := self._find(part)) is None:
                    self.unmapped_glosses[part] += 1
                meanings.append(found or "")
        return meanings

    def _find(self, name: str) -> str | None:
        """Return an abbreviation's features, or None if it names none, or only a part of speech."""
        found = self._tags.find(name, FIELD)
        if not found:
            return found
        features = "|".join(a for a in found.split("|") if not a.startswith("POS="))
        return features if features or self._tags.find_given(name) else None


def _one_value_each(attributes: Iterable[str]) -> str:
    """Write FEATS. Where two morphemes disagree, as a subject and an object may, it has neither."""
    values: dict[str, set[str]] = {}
    for attribute in attributes:
        values.setdefault(notation.feature_of(attribute), set()).add(attribute)
    kept = (min(own) for own in values.values() if len(own) == 1)
    return "|".join(sorted(kept, key=str.lower))
