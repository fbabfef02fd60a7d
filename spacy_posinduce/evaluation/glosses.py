"""Scoring glosses as the SIGMORPHON 2023 task did: by words, and by morphemes in their order."""

from collections.abc import Iterator, Sequence

from spacy.language import Language

from ..annotation.analysis import AnalysisOptions, analyse
from ..formats.annotated.conllu import Record, Token
from ..formats.annotated.glossed import Analysis, analysis_of, as_typed, has_glosses, with_analysis
from ..pipeline.glosser import glosser_of
from .lexicons import percent
from .measures import FROM_MORPHEMES, FROM_WORDS

_GLOSSING_ALONE = AnalysisOptions(keep=True, tagger=False, parser=False)

Glossings = dict[str, list[Record]]  # by the name of their table


def gloss_both_ways(nlp: Language, gold: list[Record]) -> Glossings:
    """Gloss sentences from their words alone, and from their morphemes."""
    if not glosser_of(nlp) or not has_glosses(gold):
        return {}
    ways = {FROM_WORDS: False}
    if any(analysis_of(word).morphemes for record in gold for word in record.words):
        ways[FROM_MORPHEMES] = True
    return {
        name: list(analyse(nlp, _covered(gold, way), _GLOSSING_ALONE)) for name, way in ways.items()
    }


def score_glosses(
    gold: Sequence[Sequence[Analysis]], found: Sequence[Sequence[Analysis]]
) -> dict[str, float]:
    """Compute the accuracy of sentences' glosses, over the words that gold has glossed.

    A morpheme is right only if it is at the same place in its sentence, so one that is missed or
    added makes the rest wrong. `segmentation` is the share of words with the right morphemes.
    """
    right: dict[str, list[bool]] = {"word": [], "morpheme": [], "segmentation": []}
    for wanted, given in zip(gold, found, strict=True):
        pairs = [(a, b) for a, b in zip(wanted, given, strict=True) if a.is_glossed]
        lines = [[as_typed(pair[side].lines()[1]) for pair in pairs] for side in (0, 1)]
        right["word"] += map(str.__eq__, *lines)
        theirs, ours = ([piece for word in line for piece in word.split("-")] for line in lines)
        right["morpheme"] += (ours[i : i + 1] == [piece] for i, piece in enumerate(theirs))
        right["segmentation"] += (a.lines()[0] == b.lines()[0] for a, b in pairs if a.morphemes)
    return {name: percent(sum(flags), len(flags)) for name, flags in right.items() if flags}


def score_glossings(gold: list[Record], glossings: Glossings) -> dict[str, dict[str, float]]:
    """Score each of `gloss_both_ways`'s results."""
    tables = {
        name: score_glosses(_analyses(gold), _analyses(found)) for name, found in glossings.items()
    }
    tables.get(FROM_MORPHEMES, {}).pop("segmentation", None)
    return tables


def _analyses(records: list[Record]) -> list[list[Analysis]]:
    return [list(map(analysis_of, record.words)) for record in records]


def _covered(gold: list[Record], with_morphemes: bool) -> Iterator[Record]:
    """Yield the sentences with their translations and words, and perhaps their morphemes."""
    for record in gold:
        given = (Analysis(analysis_of(w).morphemes if with_morphemes else ()) for w in record.words)
        words = (Token(word.form) for word in record.words)
        yield record._replace(words=list(map(with_analysis, words, given)))
