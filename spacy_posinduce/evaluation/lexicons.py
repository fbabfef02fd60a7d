"""Scoring a lexicon against a gold one, word by word."""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from ..formats import notation
from ..lexicon.lexicon import SEED, Lexicon
from ..util.errors import InputError

_BINS = 10
_LEAST_SEED_WORDS = 30


class Matches:
    """Right, proposed and wanted attributes, counted under a key such as their feature."""

    def __init__(self, key: Callable[[str], str] = notation.feature_of) -> None:
        self._key = key
        self._right: Counter[str] = Counter()
        self._proposed: Counter[str] = Counter()
        self._wanted: Counter[str] = Counter()

    def add(self, found: Iterable[str], wanted: Iterable[str]) -> None:
        """Count one word's found attributes against its gold ones."""
        found, wanted = set(found), set(wanted)
        self._right.update(map(self._key, found & wanted))
        self._proposed.update(map(self._key, found))
        self._wanted.update(map(self._key, wanted))

    def micro(self) -> dict[str, float]:
        """Return precision, recall, F1 and support over all the attributes together."""
        return _scores(self._right.total(), self._proposed.total(), self._wanted.total())

    def by_key(self) -> dict[str, dict[str, float]]:
        """Return precision, recall, F1 and support for each key, the commonest gold key first."""
        keys = sorted(self._wanted | self._proposed, key=lambda key: (-self._wanted[key], key))
        return {k: _scores(self._right[k], self._proposed[k], self._wanted[k]) for k in keys}


def score_lexicon(
    lexicon: Lexicon, gold: Lexicon, words: list[str], guess: bool = False
) -> dict[str, Any]:
    """Score the attributes and best readings that a lexicon gives `words` against the gold ones.

    The scores are micro-averaged percentages. With `guess`, unlisted words are guessed.
    """
    if not words:
        raise InputError("no gold word is left to score outside the seed")
    matches = Matches()
    for word in words:
        matches.add(lexicon.attributes(word, guess), gold.attributes(word))
    best = [(word, r[0]) for word in words if (r := lexicon.readings(word, guess))]
    right = [any(r.attributes == g.attributes for g in gold.readings(word)) for word, r in best]
    return {
        "words": len(words),
        **matches.micro(),
        "coverage": percent(len(best), len(words)),
        "best_reading_accuracy": percent(sum(right), len(words)),
        **calibration(np.array([reading.confidence for _, reading in best]), np.array(right)),
        "by_feature": matches.by_key(),
    }


def out_of_fold_accuracy(lexicon: Lexicon) -> float | None:
    """Return the percentage of seed words whose tag is predicted rightly without their own labels.

    Return None if the lexicon has no scores, or too few seed words to tell.
    """
    rows = np.flatnonzero(lexicon.sources == SEED).tolist()
    if lexicon.scores is None or len(rows) < _LEAST_SEED_WORDS:
        return None
    tags = list(map(notation.word_class, lexicon.inventory))
    right = sum(
        tags[best] in (tags[i] for i, _ in lexicon.listed[row])
        for row in rows
        for best, _ in lexicon.scores[row][:1]
    )
    return percent(right, len(rows))


def calibration(confidences: np.ndarray, right: np.ndarray) -> dict[str, Any]:
    """Return the expected calibration error over ten equal bins of confidence, and the bins.

    The arrays have a value for each word: its best reading's confidence, and whether that is right.
    """
    place = np.minimum(confidences * _BINS, _BINS - 1).astype(int)
    bins = [
        {
            "words": int(within.sum()),
            "confidence": round(float(confidences[within].mean()), 4),
            "accuracy": round(float(right[within].mean()), 4),
        }
        for within in (place == i for i in np.unique(place))
    ]
    error = sum(b["words"] * abs(b["confidence"] - b["accuracy"]) for b in bins)
    return {"calibration_error": round(error / max(len(right), 1), 4), "calibration": bins}


def percent(part: float, whole: float) -> float:
    """Return `part` as a percentage of `whole`, to four decimals; 0 if `whole` is 0."""
    return round(100 * float(part) / whole, 4) if whole else 0.0


def _scores(right: int, proposed: int, wanted: int) -> dict[str, float]:
    """Return precision, recall and F1 as percentages, and `wanted` as the support."""
    return {
        "precision": percent(right, proposed),
        "recall": percent(right, wanted),
        "f1": percent(2 * right, proposed + wanted),
        "support": wanted,
    }
