"""Why the glosser cuts a word as it does."""

from typing import Any

import numpy as np

from ..formats.annotated.glossed import Analysis, as_typed, is_gap
from ..util.spelling import lower
from .contexts import MEASURES
from .model import Glosser
from .morphs import units_of
from .ranker import Choice
from .sentences import Sentence
from .spellings import cuts
from .translations import Translation

_MOST_SHOWN = 6
_LEAST_WEIGHT = 0.05


def explain_glosses(glosser: Glosser, word: str, translation: str = "") -> dict[str, Any]:
    """Return tables of a word's analysis, its morphemes, its rivals and the evidence.

    The word is analysed as a sentence of its own.
    """
    sentence = Sentence([word], [Analysis()], translation)
    chosen, confidence = glosser.gloss(sentence)[0]
    found: dict[str, Any] = {"morphemes": [], "candidates": [], "evidence": []}
    found["analysis"] = [(*map(as_typed, chosen.lines()), confidence)]
    for _, candidates, choice in glosser.choices(
        sentence, Translation(translation, glosser.knowledge.links)
    ):
        chances = glosser.ranker.chances(choice)
        best = candidates.analyses.index(glosser.best(sentence, 0, candidates, choice).analysis)
        order = [best, *(i for i in np.argsort(-chances, kind="stable").tolist() if i != best)]
        lines = (map(as_typed, candidates.analyses[i].lines()) for i in order[:_MOST_SHOWN])
        found["candidates"] = [
            (*own, float(chances[i])) for own, i in zip(lines, order, strict=False)
        ]
        found["morphemes"] = _morphemes(glosser, word, candidates.analyses[best], chosen)
        found["evidence"] = _evidence(glosser, choice, best, order[1]) if order[1:] else []
    return found


def _morphemes(
    glosser: Glosser, word: str, found: Analysis, chosen: Analysis
) -> list[tuple[str, ...]]:
    """List each morpheme with its letters in the word, its gloss, and where that is known from."""
    rows: list[tuple[str, ...]] = []
    for i, unit in enumerate(units_of(found)):
        words = [w for w, analysis in glosser.knowledge.words if unit in units_of(analysis)]
        source = ", ".join(list(dict.fromkeys(words))[:_MOST_SHOWN]) or "the dictionary"
        if is_gap(unit.gloss):
            source = "nowhere" if is_gap(chosen.glosses[i]) else "nowhere: the gloss is a guess"
        letters = cuts(lower(word), found.morphemes)[0][i]
        rows.append((unit.morpheme, letters, chosen.glosses[i], source))
    return rows


def _evidence(glosser: Glosser, choice: Choice, best: int, rival: int) -> list[tuple[str, float]]:
    """List what speaks for one candidate against another, the weightiest first."""
    gains = (choice.measures[best] - choice.measures[rival]) * glosser.ranker.weights
    weights = dict(zip(MEASURES, gains.reshape(2, -1).sum(axis=0).tolist(), strict=True))
    in_context = glosser.ranker.context_scores(choice)
    weights["its glosses in this context"] = float(in_context[best] - in_context[rival])
    shown = ((name, weight) for name, weight in weights.items() if abs(weight) >= _LEAST_WEIGHT)
    return sorted(shown, key=lambda pair: -abs(pair[1]))
