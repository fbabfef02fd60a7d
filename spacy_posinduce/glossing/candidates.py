"""A word's candidate analyses, with all that can be said of them before the sentence is read."""

from collections import Counter
from collections.abc import Collection
from math import log, log1p
from typing import NamedTuple

import numpy as np

from ..formats.annotated.glossed import UNKNOWN, Analysis, is_gap, is_lexical
from ..util.spelling import lower
from .lattice import Path, gloss_paths, word_paths
from .morphs import Morphs, class_of, units_of
from .ranker import key_table

# The names of the measures, and their weights before any training.
MEASURES = {
    "its morphemes' chance": 0.5,
    "not built of known morphemes": -1.0,
    "the word has had it": 2.0,
    "its share of the word's uses": 1.0,
    "its morphemes have had these glosses": 0.5,
    "its share of their uses": 0.5,
    "it has an unknown stem": 0.0,
    "the length of that stem": 0.0,
    "other words of the text with that stem": 0.0,
    "the number of morphemes": 0.0,
    "the number of stems": 0.0,
    "it has no stem": 0.0,
    "the rarest morpheme's uses": 0.0,
    "letters that its morphemes do not show": 0.0,
    "morphemes of the dictionary": 0.0,
}
# A word that was met so often is cut only as it was then.
_FAMILIAR = 4
_MOST_SEEN = 12
_MARGIN = 12.0


class Candidates(NamedTuple):
    analyses: list[Analysis]  # the likeliest first
    measures: np.ndarray
    has_keys: np.ndarray
    keys: np.ndarray
    has_stems: np.ndarray  # candidates by stems
    stems: list[str]  # the glosses of the known stems among them


def find_candidates(
    morphs: Morphs, text: Collection[str], form: str, given: Analysis
) -> Candidates:
    """List a word's analyses that agree with what is given. `text` has the plain text's words."""
    seen = morphs.analyses.get(lower(form), Counter())
    paths = _paths(morphs, form, given, seen)
    best = max((path.score for path in paths), default=0.0)
    found: dict[Analysis, Path | None] = {}
    for path in sorted(paths, reverse=True):
        # An unknown stem's letters make its path unlikely, though it may be right.
        if path.score > best - _MARGIN * (2 if path.span[1] else 1):
            found.setdefault(path.analysis, path)
    for analysis, _ in seen.most_common(_MOST_SEEN):
        found.setdefault(analysis, None)
    found = {a: path for a, path in found.items() if _agrees(a, given)} or {
        _completed(given, form): None
    }
    rows = [_measures(morphs, text, form, a, path, best, seen) for a, path in found.items()]
    measures = np.array(rows, np.float32)
    order = np.argsort(-measures @ list(MEASURES.values()), kind="stable")
    analyses = list(map(list(found).__getitem__, order))
    glosses = dict.fromkeys(gloss for analysis in analyses for gloss in analysis.glosses)
    stems = [gloss for gloss in glosses if is_lexical(gloss) and not is_gap(gloss)]
    has_stems = np.array([[stem in a.glosses for stem in stems] for a in analyses], np.float32)
    keys = key_table(list(map(_keys, analyses)))
    return Candidates(analyses, measures[order], *keys, has_stems, stems)


def _paths(morphs: Morphs, form: str, given: Analysis, seen: Counter[Analysis]) -> list[Path]:
    if given.morphemes:
        return gloss_paths(morphs, *given) if given.is_aligned or not given.glosses else []
    cuts = dict.fromkeys(analysis.morphemes for analysis, _ in seen.most_common(_MOST_SEEN))
    if seen.total() >= _FAMILIAR and not given.glosses:
        return [path for cut in cuts if cut for path in gloss_paths(morphs, cut, ())]
    paths = word_paths(morphs, form)
    if given.glosses:
        # The given glosses may be new ones for these morphemes.
        fitting = (p for p in paths if len(p.analysis.glosses) == len(given.glosses))
        paths = [
            q for p in fitting for q in gloss_paths(morphs, p.analysis.morphemes, given.glosses)
        ]
    return paths


def _agrees(analysis: Analysis, given: Analysis) -> bool:
    if given.morphemes not in ((), analysis.morphemes):
        return False
    pairs = zip(given.glosses, analysis.glosses, strict=False)
    is_same = len(given.glosses) in (0, len(analysis.glosses))
    return is_same and all(is_gap(old) or old == new for old, new in pairs)


def _completed(given: Analysis, form: str) -> Analysis:
    """Return what is given, for a word that no candidate agrees with."""
    morphemes = given.morphemes or ((form,) if len(given.glosses) < 2 else ())
    return Analysis(morphemes, given.glosses or (UNKNOWN,) * len(morphemes))


def _measures(
    morphs: Morphs,
    text: Collection[str],
    form: str,
    analysis: Analysis,
    path: Path | None,
    best: float,
    seen: Counter[Analysis],
) -> list[float]:
    """Compute one candidate's MEASURES."""
    word, units = lower(form), units_of(analysis)
    alike = morphs.by_morphemes.get(analysis.morphemes, Counter()) if units else Counter()
    start, end = path.span if path else (0, 0)
    relatives = (word[:end] + ending for ending in morphs.endings) if end and text else ()
    stems = sum(map(is_lexical, analysis.glosses))
    return [
        path.score - best if path else -_MARGIN / 2,
        path is None,
        analysis in seen,
        log((seen[analysis] + 0.5) / (seen.total() + 1)),
        analysis in alike,
        log((alike[analysis] + 0.5) / (alike.total() + 1)),
        analysis.has_gaps,
        log1p(end - start),
        log1p(sum(other in text and other != word for other in relatives)),
        len(analysis.glosses),
        max(stems - 1, 0),
        not stems,
        min((morphs.commonness(unit) for unit in units if not is_gap(unit.gloss)), default=0),
        abs(len(word) - sum(len(morpheme.strip("=")) for morpheme in analysis.morphemes)),
        sum(unit in morphs.listed for unit in units),
    ]


def _keys(analysis: Analysis) -> list[str]:
    """Name what may suit a context: each gloss, and the word's shape with its stems left out."""
    shape = " ".join(map(class_of, analysis.glosses))
    return [*analysis.glosses, f"shape {shape}", f"last {class_of(analysis.glosses[-1])}"]
