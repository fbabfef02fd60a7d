"""What a word's ranked readings entitle the ruler to set."""

from collections import Counter
from functools import lru_cache
from typing import NamedTuple

from ..formats import notation

Readings = list[tuple[str, float]]

# Confidences are stored in single precision.
_SLACK = 1e-6


class Annotation(NamedTuple):
    """Empty where nothing is known."""

    pos: str = ""
    tag: str = ""
    morph: str = ""


@lru_cache(maxsize=2**14)
def annotation_of(reading: str) -> Annotation:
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
    """The best reading whole if it reaches the threshold, else a part of speech that does.

    Readings at odds with `existing` are ruled out, and their confidence goes to the rest.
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
    """Features are compared one by one, so one that only one side has is no conflict."""
    if any(a and b and a != b for a, b in zip(first[:2], second[:2], strict=True)):
        return True
    ours, theirs = _features(first.morph), _features(second.morph)
    return any(ours[name] != theirs[name] for name in ours.keys() & theirs.keys())


@lru_cache(maxsize=2**14)
def _features(morph: str) -> dict[str, str]:
    return dict(feature.split("=", 1) for feature in morph.split("|") if feature)


def _winner(votes: Counter[Annotation], needed: float) -> Annotation | None:
    ranked = votes.most_common(2)
    if not ranked or ranked[0][1] < needed:
        return None
    is_tie = len(ranked) > 1 and ranked[0][1] - ranked[1][1] < _SLACK
    return None if is_tie else ranked[0][0]
