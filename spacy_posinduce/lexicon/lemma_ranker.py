"""A log-linear model over the edits that could give a word's lemma.

Saved weights depend on the features, so changing them takes a new version of the formats.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import product

import numpy as np

from ..formats import notation
from ..formats.native import Parts, require
from ..util.spelling import lower, shape
from .edits import Edit, Rule

_LONGEST_AFFIX = 12
# A word that ends in a known lemma of this length is likely to be its compound.
_HEAD_LETTERS = (8, 7, 6, 5, 4, 3)

# By part of speech and the letters taken off: what may be put on in their place.
Edits = dict[tuple[str, str], list[str]]
IsKnown = Callable[[str], bool]


@lru_cache(maxsize=2**14)
def word_class(reading: str) -> str:
    return ",".join(notation.values(reading, "POS") or notation.values(reading, "TAG"))


@dataclass
class Ranker:
    starts: Edits
    ends: Edits
    weights: dict[str, float] = field(default_factory=dict)
    _rule_scores: dict[tuple[str, Rule], float] = field(default_factory=dict, compare=False)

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

    def rules(self, word: str, pos: str) -> Iterator[Rule]:
        for lowered in (True, False) if word != lower(word) else (True,):
            form = lower(word) if lowered else word
            sizes = range(min(len(form), _LONGEST_AFFIX + 1))
            starts = _fitting(self.starts, pos, [form[:n] for n in sizes])
            ends = _fitting(self.ends, pos, [form[len(form) - n :] for n in sizes])
            for start, end in product(starts, ends):
                if len(start.old) + len(end.old) < len(form):
                    yield Rule(lowered, start, end)

    def best(self, word: str, reading: str, is_known: IsKnown) -> str:
        """`is_known` tells the given lemmas of the reading's part of speech."""
        pos = word_class(reading)

        def score(rule: Rule) -> float:
            if (reading, rule) not in self._rule_scores:
                self._rule_scores[reading, rule] = self._total(rule_features(reading, rule))
            own = self._total(word_features(word, pos, rule, is_known))
            return self._rule_scores[reading, rule] + own

        rules = list(self.rules(word, pos))
        if not rules:
            return word
        return (max(rules, key=score) if len(rules) > 1 else rules[0]).apply(word)

    def _total(self, features: list[str]) -> float:
        return sum(filter(None, map(self.weights.get, features)))


def rule_features(reading: str, rule: Rule) -> list[str]:
    pos, attributes = word_class(reading), notation.parse(reading)
    edits = [f"end {pos} {rule.end} ", *[f"start {pos} {rule.start} "] * any(rule.start)]
    return [
        f"cut {pos} {len(rule.end.old)}",
        f"off {reading} {rule.end.old}",
        f"off {rule.end.old}",
        f"any {rule.end}",
        *["start"] * any(rule.start),
        *[edit + name for edit in edits for name in (f"as {reading}", *attributes)],
    ]


def word_features(word: str, pos: str, rule: Rule, is_known: IsKnown) -> list[str]:
    lemma, (start, end) = rule.apply(word), rule[1:]
    stem = lower(word)[len(start.old) : len(word) - len(end.old)]
    after, known = f"end {pos} {end} after ", is_known(lemma)
    head = next((n for n in _HEAD_LETTERS if n < len(lemma) and is_known(lemma[-n:])), 0)
    found = [
        f"known {known}",
        f"known {known} {pos} {min(len(lemma), 5)}",
        f"head {head}",
        f"case {pos} {shape(word)} {rule.lowered}",
        f"length {pos} {min(len(lemma), 8)}",
        f"any {end} after {stem[-1:]}",
        f"lemma -{lemma[-2:]}",
        *[after + stem[-n:] for n in (1, 2, 3, 4)],
        *[f"lemma {pos} -{lemma[-n:]}" for n in (1, 2, 3, 4)],
    ]
    if any(start):
        found += [f"start {pos} {start} before {stem[:n]}" for n in (1, 2)]
        found += [f"lemma {pos} {lemma[:n]}-" for n in (1, 2)]
    return found


def _fitting(edits: Edits, pos: str, affixes: list[str]) -> list[Edit]:
    return [Edit(), *(Edit(old, new) for old in affixes for new in edits.get((pos, old), ()))]


def _list_edits(edits: Edits) -> list[str]:
    return [part for (pos, old), news in edits.items() for new in news for part in (pos, old, new)]


def _read_edits(parts: list[str]) -> Edits:
    edits = defaultdict(list)
    for pos, old, new in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        edits[pos, old].append(new)
    return dict(edits)
