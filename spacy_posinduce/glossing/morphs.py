"""What is known of a language's words and morphemes, and a bigram model of how they combine."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache, partial
from itertools import accumulate, pairwise
from math import log
from typing import NamedTuple

from ..formats.annotated.glossed import UNKNOWN, Analysis, is_gap, is_lexical
from ..util.caches import Memo
from ..util.spelling import lower
from .spellings import cuts, spelling_table

STEM, EDGE = "<stem>", "<edge>"
# A dictionary's entry counts as so much of one use.
_LISTED = 0.5
_LONGEST_WORD = 100
_COMMON_ENDINGS = 30
_MOST_ARCS, _MOST_SILENT_ARCS = 16, 6


class Unit(NamedTuple):
    """A morpheme with one of its glosses."""

    morpheme: str
    gloss: str


BOUNDARY = Unit("", EDGE)
WordCounts = Counter[tuple[str, Analysis]]  # of words in lower case, each with an analysis
Arc = tuple[float, Unit]  # with the log chance that it is spelt as it is here
Listed = tuple[Unit, tuple[str, ...]]  # a dictionary's morpheme, with its forms and their marks


@lru_cache(maxsize=2**14)
def class_of(gloss: str) -> str:
    """Return what the model knows a unit by when it lacks the unit: `<stem>`, or its gloss."""
    return STEM if gloss != EDGE and is_lexical(gloss) else gloss


def units_of(analysis: Analysis) -> list[Unit]:
    """Pair the morphemes with their glosses. If they differ in number, there are no pairs."""
    return list(map(Unit, *analysis)) if analysis.is_aligned else []


class Bigrams:
    """Counts of pairs, which give Witten and Bell's smoothed chances."""

    def __init__(self) -> None:
        self._after: dict[object, dict[object, float]] = defaultdict(lambda: defaultdict(float))
        self._totals: dict[object, float] = defaultdict(float)

    def add(self, first: object, second: object, count: float) -> None:
        self._after[first][second] += count
        self._totals[first] += count

    def chance(self, first: object, second: object, otherwise: float) -> float:
        """Return the chance of `second` after `first`, given its chance with no such knowledge."""
        if (after := self._after.get(first)) is None:
            return otherwise
        return (after.get(second, 0) + len(after) * otherwise) / (self._totals[first] + len(after))


class Morphs:
    """The tables that a lattice is built from. They are all derived from counts of words."""

    def __init__(self, words: WordCounts, listed: Sequence[Listed] = ()) -> None:
        self.analyses: dict[str, Counter[Analysis]] = defaultdict(Counter)
        self.by_morphemes: dict[tuple[str, ...], Counter[Analysis]] = defaultdict(Counter)
        self.glosses: dict[str, Counter[str]] = defaultdict(Counter)  # by morpheme
        self._chances, self._letters = Bigrams(), Bigrams()
        seen: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        endings: Counter[str] = Counter()
        for (word, analysis), count in words.items():
            self._count(word, analysis, count)
            if analysis.morphemes and len(word) <= _LONGEST_WORD:
                for cut in (found := cuts(word, analysis.morphemes)):
                    endings["".join(cut[analysis.stem + 1 :])] += 1
                    for morpheme, spelling in zip(analysis.morphemes, cut, strict=True):
                        seen[morpheme][spelling] += 1 / len(found)
        self.listed = {unit for unit, _ in listed}
        for unit, allomorphs in listed:
            self._count_listed(unit, allomorphs[0])
            for allomorph in allomorphs:
                seen[unit.morpheme][lower(allomorph.strip("-=*"))] += _LISTED
        self.spellings = spelling_table(seen)
        self.endings = [ending for ending, _ in endings.most_common(_COMMON_ENDINGS)]
        self._learn_new_stems()
        # For each unit, the log chance of each other after it.
        self.steps = Memo(self._steps_after)
        self._letter_costs = Memo(self._letter_cost)
        self._arcs: dict[str, list[Arc]] = {}

    def units(self, morpheme: str) -> list[Unit]:
        """Return a morpheme with each of its glosses, the commonest first, in whatever case."""
        found = self.glosses.get(morpheme) or self.glosses.get(lower(morpheme))
        found = found or self.glosses.get(morpheme.strip("=")) or Counter()
        return [Unit(morpheme, gloss) for gloss, _ in found.most_common()]

    def commonness(self, unit: Unit) -> float:
        """Return the log of how much a unit has been used."""
        glosses = self.glosses.get(unit.morpheme)
        return log((glosses and glosses[unit.gloss]) or _LISTED)

    def arcs(self, spelling: str) -> list[Arc]:
        """Return the likeliest units that may be spelt so, those with the least cost first."""
        if (found := self._arcs.get(spelling)) is None:
            costs = self.spellings.get(spelling, {}).items()
            arcs = [(cost, unit) for morpheme, cost in costs for unit in self.units(morpheme)]
            arcs.sort(key=lambda arc: -arc[0] - self.commonness(arc[1]))
            most = _MOST_ARCS if spelling else _MOST_SILENT_ARCS
            found = self._arcs[spelling] = sorted(arcs[:most], reverse=True)
        return found

    def new_stems(self, letters: str) -> list[float]:
        """Return, for each start of these letters, the log chance that a new stem is spelt so."""
        costs = accumulate(map(self._letter_costs.__getitem__, pairwise(f" {letters}")))
        return [
            cost + self._letter_costs[last, " "] for cost, last in zip(costs, letters, strict=True)
        ]

    def _count(self, word: str, analysis: Analysis, count: int) -> None:
        if analysis.is_glossed:
            self.analyses[word][analysis] += count
            self.by_morphemes[analysis.morphemes][analysis] += count
        units = list(map(known, units_of(analysis)))
        # Halfway between words and their uses: a new word is like the rare ones.
        weight = count**0.5
        for first, second in pairwise([BOUNDARY, *units, BOUNDARY] if units else []):
            kind = class_of(second.gloss)
            self._chances.add(("class", class_of(first.gloss)), kind, 1)
            self._chances.add(("unit", first), kind, 1)
            self._chances.add(("pair", first), second, weight)
            self._count_unit(second, weight)

    def _count_listed(self, unit: Unit, form: str) -> None:
        """Count a dictionary's morpheme, and the side of a stem that its marks put it on."""
        before, after = (STEM if mark in "-=" else EDGE for mark in (form[0], form[-1]))
        self._chances.add(("class", before), kind := class_of(unit.gloss), _LISTED)
        self._chances.add(("class", kind), after, _LISTED)
        self._chances.add("any", EDGE, _LISTED)
        self._count_unit(unit, _LISTED)

    def _count_unit(self, unit: Unit, weight: float) -> None:
        kind = class_of(unit.gloss)
        self._chances.add("any", kind, 1)
        if unit.morpheme:
            self._chances.add(("member", kind), unit, weight)
            self.glosses[unit.morpheme][unit.gloss] += weight  # type: ignore[assignment]

    def _learn_new_stems(self) -> None:
        for morpheme, glosses in self.glosses.items():
            if any(map(is_lexical, glosses)):
                for a, b in pairwise(f" {lower(morpheme)} "):
                    self._letters.add(a, b, 1)
                    self._letters.add("", b, 1)

    def _letter_cost(self, pair: tuple[str, str]) -> float:
        return log(self._letters.chance(*pair, self._letters.chance("", pair[1], 1 / 100)))

    def _steps_after(self, first: Unit) -> Memo[Unit, float]:
        return Memo(partial(self._step, first))

    def _step(self, first: Unit, second: Unit) -> float:
        """Return the log chance of one unit after another. It backs off to their classes."""
        chance, kind = self._chances.chance, class_of(second.gloss)
        of_class = chance("any", kind, 1 / 1000)
        of_class = chance(("class", class_of(first.gloss)), kind, of_class)
        of_class = chance(("unit", first), kind, of_class)
        # All that a class has left for new members goes to the unknown one.
        within = chance(("member", kind), second, 1e-4 if second.morpheme else 1)
        return log(chance(("pair", first), second, of_class * within))


NEW_STEM = Unit("", UNKNOWN)


def known(unit: Unit) -> Unit:
    """Return a unit as the model counts it: all those with no gloss are one."""
    return NEW_STEM if is_gap(unit.gloss) else unit


def count_words(words: Iterable[tuple[str, Analysis]]) -> WordCounts:
    """Count the words that have any morphemes or glosses."""
    return Counter((lower(form), analysis) for form, analysis in words if any(analysis))
