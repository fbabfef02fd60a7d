"""Deciding which POS, tag and features the ruler sets, given a word's ranked readings."""

from collections import Counter
from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from ..formats import notation
from ..lexicon.ranking import Ranked, Ranking

Readings = list[tuple[str, float]]

# Confidences are stored in single precision.
_SLACK = 1e-6
# From this many words on, arrays are quicker than taking each in turn.
MANY_WORDS = 30


class Annotation(NamedTuple):
    """A token's POS, tag and features. Each is empty if it is not known."""

    pos: str = ""
    tag: str = ""
    morph: str = ""


SPACE = Annotation("SPACE")


@lru_cache(maxsize=2**14)
def annotation_of(reading: str) -> Annotation:
    """Split a reading into POS, tag and features, leaving out what a spaCy token cannot take."""
    parts_of_speech, tags = notation.values(reading, "POS"), notation.values(reading, "TAG")
    if len(parts_of_speech) > 1 or len(tags) > 1:
        # A bag of several readings does not say which features go together.
        only = parts_of_speech if len(parts_of_speech) == 1 else []
        return Annotation(next((pos for pos in only if pos in notation.UD_TAGS), ""))
    other = ("POS", "TAG", notation.CLASS)
    return Annotation(
        next((pos for pos in parts_of_speech if pos in notation.UD_TAGS), ""),
        next(map(notation.unescape_tag, tags), ""),
        notation.render(a for a in notation.parse(reading) if notation.feature_of(a) not in other),
    )


def decide(readings: Readings, threshold: float, existing: Annotation | None = None) -> Annotation:
    """Choose the best whole reading if it reaches the threshold, or else a POS that does.

    Readings that conflict with `existing` are ruled out, and their confidence goes to the rest. If
    nothing reaches the threshold, or two tie, the Annotation is empty.
    """
    whole: Counter[Annotation] = Counter()
    ruled_out = 0.0
    for reading, confidence in readings:
        annotation = annotation_of(reading)
        if existing and conflicts(annotation, existing):
            ruled_out += confidence
        else:
            whole[annotation] += confidence  # type: ignore[assignment]
    by_pos: Counter[Annotation] = Counter()
    for annotation, confidence in whole.items():
        by_pos[Annotation(annotation.pos)] += confidence
    needed = threshold * max(1 - ruled_out, 0) - _SLACK
    return _winner(whole, needed) or _winner(by_pos, needed) or Annotation()


def conflicts(first: Annotation, second: Annotation) -> bool:
    """Return whether the two give different values for the POS, the tag or any one feature."""
    if any(a and b and a != b for a, b in zip(first[:2], second[:2], strict=True)):
        return True
    ours, theirs = _features(first.morph), _features(second.morph)
    return any(ours[name] != theirs[name] for name in ours.keys() & theirs.keys())


@lru_cache(maxsize=2**14)
def _features(morph: str) -> dict[str, str]:
    return dict(feature.split("=", 1) for feature in morph.split("|") if feature)


def _winner(votes: Counter[Annotation], needed: float) -> Annotation | None:
    """Return the annotation with the most votes, or None if it has under `needed` or ties."""
    ranked = votes.most_common(2)
    if not ranked or ranked[0][1] < needed:
        return None
    is_tie = len(ranked) > 1 and ranked[0][1] - ranked[1][1] < _SLACK
    return None if is_tie else ranked[0][0]


class Decider:
    """A faster `decide` for tokens with no annotation, which numbers readings and annotations."""

    def __init__(self, inventory: list[str]) -> None:
        self._inventory = inventory
        self._whole = whole = list(map(annotation_of, inventory))
        bare = [Annotation(annotation.pos) for annotation in whole]
        self.annotations = list(dict.fromkeys([Annotation(), SPACE, *whole, *bare]))
        self.places = {annotation: i for i, annotation in enumerate(self.annotations)}
        self._levels = [np.array([self.places[a] for a in level], int) for level in (whole, bare)]

    def one(self, readings: Ranked, threshold: float) -> tuple[int, int]:
        """Decide for one word, whose readings are sorted with the best first.

        Returns its place among `annotations`, and its likeliest reading that agrees, or -1.
        """
        first, confidence = readings[0] if readings else (-1, 0.0)
        outweighs_the_rest = 2 * confidence > sum(map(itemgetter(1), readings)) + _SLACK
        if outweighs_the_rest and confidence >= threshold:
            return self.places[self._whole[first]], first if any(self._whole[first]) else -1
        chosen = decide([(self._inventory[i], p) for i, p in readings], threshold)
        behind = (
            i for i, _ in readings if chosen in (self._whole[i], Annotation(self._whole[i].pos))
        )
        return self.places[chosen], next(behind, -1) if any(chosen) else -1

    def many(self, words: Ranking, threshold: float) -> np.ndarray:
        """Decide for many words, and return their places among `annotations`; 0 sets nothing."""
        chosen = self._winners(words, self._levels[0], threshold)
        undecided = np.flatnonzero(chosen < 0)
        chosen[undecided] = self._winners(words.take(undecided), self._levels[1], threshold)
        return chosen.clip(min=0)

    def best_agreeing(self, words: Ranking, chosen: np.ndarray) -> np.ndarray:
        """Return each word's likeliest reading that agrees with its chosen annotation, or -1."""
        rows, best = words.rows, np.full(len(words), -1)
        agrees = np.any([level[words.ids] == chosen[rows] for level in self._levels], axis=0)
        cells = np.flatnonzero(agrees & (chosen[rows] > 0))
        cells = cells[np.lexsort((-words.weights[cells], rows[cells]))]
        firsts = cells[np.diff(rows[cells], prepend=-1) > 0]
        best[rows[firsts]] = words.ids[firsts]
        return best

    def _winners(self, words: Ranking, labels: np.ndarray, threshold: float) -> np.ndarray:
        """Add up each word's confidences by annotation, and return the one with the most.

        `labels` gives each reading's annotation. A word gets -1 if none reaches the threshold, or
        if two tie.
        """
        winners = np.full(len(words), -1)
        if not len(words.ids):
            return winners
        size = len(self.annotations)
        pairs, pair_of = np.unique(words.rows * size + labels[words.ids], return_inverse=True)
        rows, votes = pairs // size, np.bincount(pair_of, words.weights)
        starts = np.flatnonzero(np.diff(rows, prepend=-1))
        most = np.repeat(np.maximum.reduceat(votes, starts), np.diff(starts, append=len(rows)))
        leads = most - votes < _SLACK
        wins = leads & (np.bincount(rows, leads)[rows] == 1) & (votes >= threshold - _SLACK)
        winners[rows[wins]] = pairs[wins] % size
        return winners
