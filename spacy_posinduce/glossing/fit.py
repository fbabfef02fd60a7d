"""Training a glosser. Each sentence is glossed with counts from the others, as new text will be."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from random import Random

import numpy as np

from ..formats.annotated.glossed import UNKNOWN, Analysis, is_gap
from ..util.progress import with_progress
from ..util.spelling import is_wordlike
from .model import Glosser, Knowledge, unknown_stems
from .morphs import count_words
from .ranker import Choice
from .sentences import Sentence
from .translations import Links, Translation

_FOLDS = 8
# The rankers gain little from more words than this, and the counts still have them all.
_MOST_WORDS = 40_000

Lessons = tuple[list[Choice], list[np.ndarray]]


def fit_glosser(sentences: Sequence[Sentence], known: Knowledge, random_seed: int = 0) -> Glosser:
    """Train on glossed sentences. `known` has any dictionary, plain text and classes."""
    sentences = [sentence for sentence in sentences if any(map(any, sentence.analyses))]
    glosser = Glosser(with_counts(known, sentences))
    words: Lessons = [], []
    stems: Lessons = [], []
    reached, tried = np.zeros((2, *glosser.reach.shape))
    for rest, held_out in with_progress(
        list(_folds(sentences, Random(random_seed))), "Learning to gloss"
    ):
        blind = Glosser(with_counts(known, rest))
        for sentence in held_out:
            translation = Translation(sentence.translation, blind.knowledge.links)
            for situation, choice, is_right, is_reached in _word_lessons(
                blind, sentence, translation
            ):
                tried[situation] += 1
                reached[situation] += is_reached
                _add(words, choice, is_right)
            for choice, is_right in _stem_lessons(blind, sentence, translation):
                _add(stems, choice, is_right)
    glosser.ranker.fit(*words)
    glosser.stem_ranker.fit(*stems)
    glosser.reach[:] = (reached + 1) / (tried + 2)
    return glosser


def with_counts(known: Knowledge, sentences: Sequence[Sentence]) -> Knowledge:
    """Return the knowledge with the counts of these sentences, in place of any that it has."""
    words = [pair for s in sentences for pair in zip(s.forms, s.analyses, strict=True)]
    marks = [analysis.is_glossed for form, analysis in words if not is_wordlike(form)]
    counts = count_words(pair for pair in words if is_wordlike(pair[0]))
    return replace(
        known, words=counts, links=Links.count(sentences), glosses_marks=2 * sum(marks) > len(marks)
    )


def _folds(
    sentences: Sequence[Sentence], rng: Random
) -> Iterator[tuple[list[Sentence], list[Sentence]]]:
    """Yield the sentences to count and those to practise on, for each fold.

    A fold is a run of sentences, since new text is from another story, with other names and stems.
    """
    share = min(1, _MOST_WORDS / max(1, sum(len(sentence.forms) for sentence in sentences)))
    for fold in range(folds := min(_FOLDS, len(sentences))):
        start, end = (n * len(sentences) // folds for n in (fold, fold + 1))
        held_out = [s for s in sentences[start:end] if s.is_glossed and rng.random() < share]
        yield [*sentences[:start], *sentences[end:]], held_out


def _word_lessons(
    blind: Glosser, sentence: Sentence, translation: Translation
) -> Iterator[tuple[tuple[int, int], Choice, np.ndarray, bool]]:
    """Yield each word's choice from its form alone, and then from its morphemes.

    With it come its situation, its best candidates, and whether those are wholly right.
    """
    for given in (
        [Analysis()] * len(sentence.forms),
        [Analysis(a.morphemes) for a in sentence.analyses],
    ):
        asked = sentence._replace(analyses=given)
        for place, candidates, choice in blind.choices(asked, translation):
            if (gold := sentence.analyses[place]).is_glossed:
                errors = np.array([_errors(found, gold) for found in candidates.analyses])
                situation = blind.situation(asked, place, candidates.analyses[0])
                is_best = errors == errors.min() if errors.min() < len(gold.glosses) else errors < 0
                yield situation, choice, is_best, errors.min() < 1


def _errors(found: Analysis, gold: Analysis) -> float:
    """Count a candidate's wrong glosses. To own that a stem is unknown is less of an error."""
    errors = 1.5 * abs(len(found.glosses) - len(gold.glosses)) + 0.1 * (
        found.morphemes != gold.morphemes
    )
    for own, right in zip(found.glosses, gold.glosses, strict=False):
        errors += 0 if own == right or is_gap(right) else 0.4 if is_gap(own) else 1
    return errors


def _stem_lessons(
    blind: Glosser, sentence: Sentence, translation: Translation
) -> Iterator[tuple[Choice, np.ndarray]]:
    """Yield the choice of a gloss for each stem that the other folds lack."""
    hidden = [_hiding_unknown(blind, analysis) for analysis in sentence.analyses]
    for place, piece in unknown_stems(hidden):
        gold = sentence.analyses[place].glosses[piece].strip("=")
        if not is_gap(gold) and is_wordlike(sentence.forms[place]):
            glosses, choice = blind.guesser.choice(hidden, place, piece, translation)
            yield choice, np.arange(len(glosses)) == (glosses.index(gold) if gold in glosses else 0)


def _hiding_unknown(blind: Glosser, analysis: Analysis) -> Analysis:
    if not analysis.is_aligned:
        return analysis
    glosses = (g if blind.morphs.units(m) else UNKNOWN for m, g in zip(*analysis, strict=True))
    return analysis._replace(glosses=tuple(glosses))


def _add(lessons: Lessons, choice: Choice, is_right: np.ndarray) -> None:
    """Keep a choice, unless all of its candidates are right or none is."""
    if is_right.any() and not is_right.all():
        lessons[0].append(choice)
        lessons[1].append(is_right)
