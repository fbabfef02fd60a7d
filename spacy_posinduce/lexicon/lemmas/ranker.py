"""A log-linear model over the edits that could give a word's lemma."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from math import inf

import numpy as np

from ...files.native import Parts, require
from ...formats.notation import word_class
from ...util.caches import Memo
from ...util.spelling import lower, shape
from .edits import Edit, apply_edits
from .features import (
    Template,
    features_of,
    lemma_end_features,
    lemma_features,
    rule_features,
    start_features,
    stem_end_features,
)

_LONGEST_AFFIX = 12
# A word that ends in a known lemma of this length is likely to be its compound.
_HEAD_LETTERS = (8, 7, 6, 5, 4, 3)

_NO_EDIT = Edit()

# By part of speech and the letters taken off: what may be put on in their place.
Edits = dict[tuple[str, str], list[str]]
# One part of speech's edits, by their old letters from the word's edge inwards. Every start of a
# key is a key too, so a search can end at the first miss.
EditIndex = dict[str, list[Edit]]
IsKnown = Callable[[str], bool]


@dataclass
class Ranker:
    starts: Edits
    ends: Edits
    weights: dict[str, float] = field(default_factory=dict)

    @classmethod
    def from_parts(cls, parts: Parts) -> "Ranker":
        weights = parts["lemmas.weights"]
        require(weights.ndim == 1 and weights.dtype.kind == "f", "lemmas")
        by_name = dict(zip(parts["lemmas.features"], weights.tolist(), strict=True))
        return cls(_read_edits(parts["lemmas.starts"]), _read_edits(parts["lemmas.ends"]), by_name)

    def to_parts(self) -> Parts:
        return {
            "lemmas.starts": _list_edits(self.starts),
            "lemmas.ends": _list_edits(self.ends),
            "lemmas.features": list(self.weights),
            "lemmas.weights": np.array(list(self.weights.values()), np.float32),
        }

    def best(self, word: str, reading: str, is_known: IsKnown) -> str:
        """`is_known` tells the given lemmas of the reading's part of speech."""
        best, highest, score = word, -inf, self._scores.__getitem__
        for lemma, templates in self.candidates(word, reading, is_known):
            if (total := sum(map(score, templates))) > highest:
                best, highest = lemma, total
        return best

    def candidates(
        self, word: str, reading: str, is_known: IsKnown
    ) -> Iterator[tuple[str, list[Template]]]:
        pos, kind, letters = word_class(reading), shape(word), lower(word)
        for lowered, start, end in self._rules(word, pos):
            lemma = apply_edits(letters if lowered else word, start, end)
            stem, length = letters[len(start.old) : len(word) - len(end.old)], min(len(lemma), 8)
            known, head = is_known(lemma), _head_letters(lemma, is_known)
            templates: list[Template] = [
                (rule_features, reading, start, end),
                (lemma_features, pos, known, head, length, kind, lowered),
                (stem_end_features, pos, end, stem[-4:]),
                (lemma_end_features, pos, lemma[-4:]),
            ]
            if start != _NO_EDIT:
                templates.append((start_features, pos, start, stem[:2], lemma[:2]))
            yield lemma, templates

    def _rules(self, word: str, pos: str) -> Iterator[tuple[bool, Edit, Edit]]:
        starts, ends = self._indexes[0].get(pos, {}), self._indexes[1].get(pos, {})
        for lowered in (True, False) if word != lower(word) else (True,):
            form = lower(word) if lowered else word
            for start, end in product(_fitting(starts, form), _fitting(ends, form[::-1])):
                if len(start.old) + len(end.old) < len(form):
                    yield lowered, start, end

    @cached_property
    def _indexes(self) -> tuple[dict[str, EditIndex], dict[str, EditIndex]]:
        return _by_class(self.starts, step=1), _by_class(self.ends, step=-1)

    @cached_property
    def _scores(self) -> Memo[Template, float]:
        return Memo(self._total_weight)

    def _total_weight(self, template: Template) -> float:
        return sum(filter(None, map(self.weights.get, features_of(template))))


def _head_letters(lemma: str, is_known: IsKnown) -> int:
    for n in _HEAD_LETTERS:
        if n < len(lemma) and is_known(lemma[-n:]):
            return n
    return 0


def _by_class(edits: Edits, step: int) -> dict[str, EditIndex]:
    indexes: defaultdict[str, EditIndex] = defaultdict(dict)
    for (pos, old), news in edits.items():
        key = old[::step]
        indexes[pos] |= {key[:n]: [] for n in range(len(key)) if key[:n] not in indexes[pos]}
        indexes[pos][key] = [Edit(old, new) for new in news]
    return dict(indexes)


def _fitting(index: EditIndex, letters: str) -> list[Edit]:
    found = [_NO_EDIT]
    for n in range(min(len(letters), _LONGEST_AFFIX + 1)):
        if (edits := index.get(letters[:n])) is None:
            break
        found += edits
    return found


def _list_edits(edits: Edits) -> list[str]:
    return [part for (pos, old), news in edits.items() for new in news for part in (pos, old, new)]


def _read_edits(parts: list[str]) -> Edits:
    edits = defaultdict(list)
    for pos, old, new in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        edits[pos, old].append(new)
    return dict(edits)
