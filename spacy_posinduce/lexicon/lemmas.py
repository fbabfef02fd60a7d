"""Lemmas: those that were given, and a ranking of edits that extends them to other words."""

from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import product

import numpy as np

from ..formats import notation
from ..formats.native import Parts, require
from ..util.spelling import lower, shape
from .edits import Edit, Rule

_CONTEXT_LETTERS = (1, 2, 3, 4)
_LONGEST_AFFIX = 12
_MOST_REMEMBERED = 100_000

# By part of speech and the letters taken off: what may be put on in their place.
Edits = dict[tuple[str, str], list[str]]


@lru_cache(maxsize=2**14)
def word_class(reading: str) -> str:
    return ",".join(notation.values(reading, "POS") or notation.values(reading, "TAG"))


@dataclass
class Ranker:
    """A log-linear model over the rules that fit a word."""

    starts: Edits
    ends: Edits
    weights: dict[str, float] = field(default_factory=dict)

    def rules(self, word: str, pos: str) -> Iterator[Rule]:
        for lowered in (True, False) if word != lower(word) else (True,):
            form = lower(word) if lowered else word
            sizes = range(min(len(form), _LONGEST_AFFIX + 1))
            starts = _fitting(self.starts, pos, [form[:n] for n in sizes])
            ends = _fitting(self.ends, pos, [form[len(form) - n :] for n in sizes])
            for start, end in product(starts, ends):
                if len(start.old) + len(end.old) < len(form):
                    yield Rule(lowered, start, end)

    def best(self, word: str, reading: str, lemmas: Container[tuple[str, str]]) -> str:
        """`lemmas` holds the known ones, each with its part of speech."""
        pos, weight = word_class(reading), self.weights.get

        def score(rule: Rule) -> float:
            is_known = (rule.apply(word), pos) in lemmas
            return sum(filter(None, map(weight, features(word, reading, rule, is_known))))

        rules = list(self.rules(word, pos))
        return (
            (max(rules, key=score) if len(rules) > 1 else rules[0]).apply(word) if rules else word
        )


def features(word: str, reading: str, rule: Rule, is_known: bool) -> list[str]:
    """Saved weights depend on these, so changing them takes a new version of the format."""
    pos, form, lemma = word_class(reading), lower(word), rule.apply(word)
    stem_end, attributes = len(form) - len(rule.end.old), notation.parse(reading)
    end, start = f"end {pos} {rule.end} ", f"start {pos} {rule.start} "
    found = [
        f"known {is_known}",
        f"known {is_known} {pos} {min(len(lemma), 5)}",
        f"case {pos} {shape(word)} {rule.lowered}",
        f"length {pos} {min(len(lemma), 8)}",
        f"cut {pos} {len(rule.end.old)}",
        f"off {reading} {rule.end.old}",
        end + reading,
        *[end + attribute for attribute in attributes],
        *[f"{end}after {form[max(stem_end - n, 0) : stem_end]}" for n in _CONTEXT_LETTERS],
        *[f"lemma {pos} -{lemma[-n:]}" for n in _CONTEXT_LETTERS],
        *[f"lemma {pos} {lemma[:n]}-" for n in _CONTEXT_LETTERS[:2]],
    ]
    if any(rule.start):
        stem = form[len(rule.start.old) :]
        found += ["start", start + reading, *[start + attribute for attribute in attributes]]
        found += [f"{start}before {stem[:n]}" for n in _CONTEXT_LETTERS[:2]]
    return found


@dataclass
class Lemmas:
    given: dict[tuple[str, str], str]  # by word and reading, the commonest first
    ranker: Ranker | None = None
    _found: dict[tuple[str, str], str] = field(default_factory=dict, compare=False)

    @classmethod
    def from_parts(cls, parts: Parts) -> "Lemmas":
        words, readings, lemmas = (parts[f"lemmas.{key}"] for key in ("words", "readings", "given"))
        given = dict(zip(zip(words, readings, strict=True), lemmas, strict=True))
        if "lemmas.features" not in parts:
            return cls(given)
        weights = parts["lemmas.weights"]
        require(weights.ndim == 1 and weights.dtype.kind == "f", "lemmas")
        by_name = dict(zip(parts["lemmas.features"], weights.tolist(), strict=True))
        starts, ends = (_read_edits(parts[f"lemmas.{side}"]) for side in ("starts", "ends"))
        return cls(given, Ranker(starts, ends, by_name))

    def to_parts(self) -> Parts:
        parts: Parts = {
            "lemmas.words": [word for word, _ in self.given],
            "lemmas.readings": [reading for _, reading in self.given],
            "lemmas.given": list(self.given.values()),
        }
        if self.ranker:
            parts["lemmas.starts"] = _list_edits(self.ranker.starts)
            parts["lemmas.ends"] = _list_edits(self.ranker.ends)
            parts["lemmas.features"] = list(self.ranker.weights)
            parts["lemmas.weights"] = np.array(list(self.ranker.weights.values()), np.float32)
        return parts

    def find(self, word: str, reading: str) -> str:
        """Given for the reading, or for its part of speech, or else guessed. Empty if none is."""
        if (lemma := self._found.get((word, reading))) is None:
            if len(self._found) >= _MOST_REMEMBERED:
                self._found.clear()
            lemma = self._found[word, reading] = self._work_out(word, reading)
        return lemma

    def _work_out(self, word: str, reading: str) -> str:
        pos = word_class(reading)
        given = self.given.get((word, reading)) or self._by_class.get((word, pos))
        if given or self.ranker is None:
            return given or ""
        # A capital on a name is its own, and on another word comes from the sentence.
        if pos != "PROPN" and word != lower(word) and (lower(word), pos) in self._by_class:
            return self.find(lower(word), reading)
        return self.ranker.best(word, reading, self._known)

    @cached_property
    def _by_class(self) -> dict[tuple[str, str], str]:
        return {
            (w, word_class(reading)): lemma for (w, reading), lemma in reversed(self.given.items())
        }

    @cached_property
    def _known(self) -> set[tuple[str, str]]:
        return {(lemma, word_class(reading)) for (_, reading), lemma in self.given.items()}


def _fitting(edits: Edits, pos: str, affixes: list[str]) -> list[Edit]:
    return [Edit(), *(Edit(old, new) for old in affixes for new in edits.get((pos, old), ()))]


def _list_edits(edits: Edits) -> list[str]:
    return [part for (pos, old), news in edits.items() for new in news for part in (pos, old, new)]


def _read_edits(parts: list[str]) -> Edits:
    edits = defaultdict(list)
    for pos, old, new in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        edits[pos, old].append(new)
    return dict(edits)
