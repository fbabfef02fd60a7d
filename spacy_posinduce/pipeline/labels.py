"""A tagger's labels, which are whole readings, and which of them fit what is partly known."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ..formats import notation
from ..ml.ud_rules import TAGS, outer_tag
from .readings import split_reading


class Labels:
    """An index of a tagger's labels by their attributes. Searches return labels' places."""

    def __init__(self, names: Sequence[str]) -> None:
        self.places = {name: i for i, name in enumerate(names)}
        self.classes = np.unique(list(map(notation.word_class, names)), return_inverse=True)[1]
        outer = (outer_tag(pos, morph) for pos, _, morph in map(split_reading, names))
        self.outer_tags = np.array(list(map(TAGS.index, outer)), int)
        self.with_pos: dict[str, list[int]] = {}
        self._exact, self._having = defaultdict(list), defaultdict(set)
        for i, name in enumerate(names):
            self.with_pos.setdefault(notation.current_pos(notation.word_class(name)), []).append(i)
            own = frozenset(notation.parse(name))
            for key in {own, frozenset(a for a in own if not a.startswith("TAG="))}:
                self._exact[key].append(i)
            for attribute in own:
                self._having[attribute].add(i)
        self.features = set(map(notation.feature_of, self._having))

    def covering(self, reading: str) -> list[int]:
        """Find the labels that have all the reading's attributes."""
        having = [self._having.get(attribute, set()) for attribute in notation.parse(reading)]
        return sorted(set.intersection(*having)) if having else []

    def closest(self, reading: str) -> list[int]:
        """Find the labels that are the reading but for a fine tag, or else all that cover it."""
        return self._exact.get(frozenset(notation.parse(reading))) or self.covering(reading)

    def agreeing(self, pos: str, tag: str, morph: str) -> list[int]:
        """Find the labels that agree with a token's POS, tag and morph, or with the most of them.

        The list is empty if the token has none, or none that a label has.
        """
        pos, tag = pos and f"POS={pos}", tag and f"TAG={notation.escape_tag(tag)}"
        for parts in ((pos, tag, morph), (pos, morph), (pos, tag), (pos,), (tag,), (morph,)):
            reading = notation.standard("|".join(parts))
            search = self.closest if morph and morph in parts else self.covering
            if found := search(reading):
                return found
        return []
