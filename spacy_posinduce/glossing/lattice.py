"""The likeliest analyses of one word, by a beam search through the known morphemes."""

from collections.abc import Sequence
from heapq import nlargest
from itertools import filterfalse, islice
from math import inf
from operator import itemgetter
from typing import NamedTuple

from ..formats.annotated.glossed import UNKNOWN, Analysis, is_gap
from ..util.spelling import lower
from .morphs import BOUNDARY, NEW_STEM, STEM, Arc, Morphs, Unit, class_of
from .spellings import LONGEST_MORPH

# Paths with an unknown stem have a narrower beam of their own, so that some of each kind survive.
_BEAMS = (8, 4)
# A path so far behind the best, in log chance, is dropped.
_MARGIN = 9.0
_MOST_GLOSSES = 12
# A longer word is taken for one unknown stem, so that the time is bounded.
LONGEST_WORD = 80

# A path under way: its score, its units, the last as the model knows it, and its unknown stem's
# place in the word. A plain tuple is made in a fifth of the time of a named one.
Partial = tuple[float, tuple[Unit, ...], Unit, tuple[int, int]]
_START: Partial = 0, (), BOUNDARY, (0, 0)
_SCORE = itemgetter(0)


class Path(NamedTuple):
    score: float
    analysis: Analysis
    span: tuple[int, int] = (0, 0)  # of the unknown stem in the word, if it has one


class _Beam:
    """The paths that end at one place in the word."""

    def __init__(self, width: int) -> None:
        self._width, self._floor, self._paths = width, -inf, list[Partial]()

    def add(self, path: Partial) -> None:
        if path[0] > self._floor:
            self._paths.append(path)
            if path[0] - _MARGIN > self._floor:
                self._floor = path[0] - _MARGIN

    def extend(self, morphs: Morphs, paths: list[Partial], arcs: list[Arc]) -> None:
        """Add each path with each arc after it. The best of both come first."""
        for score, units, last, span in paths:
            steps = morphs.steps[last]
            for cost, unit in arcs:
                if score + cost <= self._floor:
                    break
                if (total := score + cost + steps[unit]) > self._floor:
                    self.add((total, (*units, unit), unit, span))

    def best(self) -> list[Partial]:
        kept = sorted(self._paths, key=_SCORE, reverse=True)[: self._width]
        return [path for path in kept if path[0] >= self._floor]


def gloss_paths(morphs: Morphs, morphemes: Sequence[str], glosses: Sequence[str]) -> list[Path]:
    """Find the best glosses for given morphemes. Those in `glosses` that are no gap are kept."""
    paths, width = [_START], 2 * _BEAMS[0] if len(morphemes) < LONGEST_WORD else 1
    for morpheme, gloss in zip(morphemes, glosses or [""] * len(morphemes), strict=True):
        units = morphs.units(morpheme)[:_MOST_GLOSSES] if is_gap(gloss) else [Unit(morpheme, gloss)]
        arcs = [(unit, unit) for unit in units] or [(Unit(morpheme, _unknown(morpheme)), NEW_STEM)]
        longer = [
            (score + morphs.steps[last][known], (*earlier, unit), known, span)
            for score, earlier, last, span in paths
            for unit, known in arcs
        ]
        paths = nlargest(width, longer, key=_SCORE)
    return _finished(morphs, paths)


def word_paths(morphs: Morphs, word: str) -> list[Path]:
    """Find the best ways to cut a word: into known morphemes, and around one unknown stem."""
    letters = lower(word)
    word = word if len(word) == len(letters) else letters
    if len(letters) > LONGEST_WORD:
        return [Path(0, Analysis((word,), (UNKNOWN,)), (0, len(word)))]
    known, unknown = ([_Beam(width) for _ in range(len(word) + 1)] for width in _BEAMS)
    known[0].add(_START)
    for start in range(len(word) + 1):
        ends = range(start + 1, min(start + LONGEST_MORPH, len(word)) + 1)
        spelt = [
            (end, morphs.arcs(letters[start:end]))
            for end in ends
            if letters[start:end] in morphs.spellings
        ]
        for beams in (unknown, known):
            # A morpheme may have no letters of its own, but no two such come together.
            beams[start].extend(morphs, beams[start].best()[:2], morphs.arcs(""))
            paths = beams[start].best()
            for end, arcs in spelt if paths else ():
                beams[end].extend(morphs, paths, arcs)
        for path in islice(filterfalse(_has_stem, paths), 2):
            _add_new_stems(morphs, word, start, path, unknown)
    return _finished(morphs, [*known[-1].best(), *unknown[-1].best()])


def _add_new_stems(
    morphs: Morphs, word: str, start: int, path: Partial, beams: list[_Beam]
) -> None:
    """Extend a path by each stretch of the word from `start` on, as a stem that is not known."""
    score, units, last, _ = path
    score += morphs.steps[last][NEW_STEM]
    for end, cost in enumerate(morphs.new_stems(lower(word)[start:]), start + 1):
        stem = Unit(word[start:end], UNKNOWN)
        beams[end].add((score + cost, (*units, stem), NEW_STEM, (start, end)))


def _has_stem(path: Partial) -> bool:
    return any(class_of(unit.gloss) == STEM for unit in path[1])


def _finished(morphs: Morphs, paths: list[Partial]) -> list[Path]:
    return [
        Path(score + morphs.steps[last][BOUNDARY], Analysis(*zip(*units, strict=True)), span)
        for score, units, last, span in paths
    ]


def _unknown(morpheme: str) -> str:
    """Return the mark of ignorance, with any `=` that the morpheme has."""
    return "=" * morpheme.startswith("=") + UNKNOWN + "=" * morpheme.endswith("=")
