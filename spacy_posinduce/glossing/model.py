"""The glosser: it chooses an analysis for each word of a sentence."""

from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..formats.annotated.glossed import UNKNOWN, Analysis, is_gap
from ..util.caches import Memo
from ..util.spelling import is_wordlike, lower
from . import contexts, new_stems
from .candidates import Candidates, find_candidates
from .contexts import Surroundings
from .morphs import Listed, Morphs, WordCounts
from .new_stems import StemGuesser
from .ranker import Choice, Ranker
from .sentences import Sentence
from .translations import Links, Translation

# A guess at an unknown stem's gloss is written if it has at least this chance.
_LEAST_CHANCE = 0.05
KNOWN_WORD, NEW_WORD, NEW_STEM = range(3)


class Glossed(NamedTuple):
    analysis: Analysis
    confidence: float  # the chance that all of its glosses are right


@dataclass
class Knowledge:
    """What a glosser has counted or been told. The rest of its tables are derived from this."""

    words: WordCounts = field(default_factory=WordCounts)
    links: Links = field(default_factory=Links)
    listed: Sequence[Listed] = ()
    text: frozenset[str] = frozenset()  # the words of the plain text, in lower case
    classes: Mapping[str, str] = field(default_factory=dict)  # their parts of speech in a lexicon
    glosses_marks: bool = False  # whether punctuation is its own gloss, or has none


class Glosser:
    """Glosses sentences. Threads may share it."""

    def __init__(self, knowledge: Knowledge) -> None:
        self.knowledge = knowledge
        self.ranker = Ranker.untrained(contexts.PRIOR)
        self.stem_ranker = Ranker.untrained(list(new_stems.MEASURES.values()))
        # How often the right analysis is among the candidates, without and with given morphemes.
        self.reach = np.full((2, 3), 0.8, np.float32)
        self._candidates = Memo(self._find)

    def __reduce__(self) -> tuple[Any, ...]:
        # The tables and caches are large, and are soon made again.
        learnt = {"ranker": self.ranker, "stem_ranker": self.stem_ranker, "reach": self.reach}
        return Glosser, (self.knowledge,), learnt

    def knowing(self, knowledge: Knowledge) -> "Glosser":
        """Return a glosser with these weights and other counts."""
        other = copy(self)
        other.knowledge = knowledge
        return other

    @cached_property
    def morphs(self) -> Morphs:
        return Morphs(self.knowledge.words, self.knowledge.listed)

    @cached_property
    def guesser(self) -> StemGuesser:
        return StemGuesser(self.morphs, self.knowledge.links)

    def gloss(self, sentence: Sentence) -> list[Glossed]:
        """Complete each word's analysis. Whatever is given stays."""
        translation = Translation(sentence.translation, self.knowledge.links)
        found = [
            Glossed(self._settled(form, given), 1.0)
            for form, given in zip(*sentence[:2], strict=True)
        ]
        for place, candidates, choice in self.choices(sentence, translation):
            found[place] = self.best(sentence, place, candidates, choice)
        analyses = [glossed.analysis for glossed in found]
        for place, piece in unknown_stems(analyses):
            glosses, choice = self.guesser.choice(analyses, place, piece, translation)
            chances = self.stem_ranker.chances(choice)
            best = 1 + int(chances[1:].argmax()) if glosses[1:] else 0
            chance = float(chances[best]) if best and chances[best] >= _LEAST_CHANCE else 0.0
            if chance:
                analyses[place] = _with_gloss(analyses[place], piece, glosses[best])
            found[place] = Glossed(analyses[place], found[place].confidence * chance)
        return found

    def choices(
        self, sentence: Sentence, translation: Translation
    ) -> Iterator[tuple[int, Candidates, Choice]]:
        """Yield the place of each word that is to be analysed, with its candidates in context."""
        places = [
            i for i, form in enumerate(sentence.forms) if self._is_due(form, sentence.analyses[i])
        ]
        found = {i: self._candidates[_key(sentence, i)] for i in places}
        guesses = [
            found[i].analyses[0] if i in found else a for i, a in enumerate(sentence.analyses)
        ]
        around = Surroundings(sentence.forms, guesses, translation, self.knowledge.classes)
        for i, candidates in found.items():
            yield i, candidates, around.choice(i, candidates, bool(sentence.analyses[i].morphemes))

    def best(
        self, sentence: Sentence, place: int, candidates: Candidates, choice: Choice
    ) -> Glossed:
        """Choose the glosses with the greatest chance, over all the morphemes that have them."""
        chances = self.ranker.chances(choice).tolist()
        totals: dict[tuple[str, ...], float] = {}
        for analysis, chance in zip(candidates.analyses, chances, strict=True):
            totals[analysis.glosses] = totals.get(analysis.glosses, 0) + chance
        _, _, analysis = max(
            zip(
                (totals[a.glosses] for a in candidates.analyses),
                chances,
                candidates.analyses,
                strict=True,
            )
        )
        reach = self.reach[self.situation(sentence, place, analysis)]
        return Glossed(analysis, min(float(reach) * totals[analysis.glosses], 1.0))

    def situation(self, sentence: Sentence, place: int, chosen: Analysis) -> tuple[int, int]:
        """Return the place in `reach` that holds for a word."""
        is_known = lower(sentence.forms[place]) in self.morphs.analyses
        kind = NEW_STEM if chosen.has_gaps else KNOWN_WORD if is_known else NEW_WORD
        return int(bool(sentence.analyses[place].morphemes)), kind

    def _is_due(self, form: str, given: Analysis) -> bool:
        if not is_wordlike(form):
            return False
        return given.has_gaps or not given.morphemes

    def _settled(self, form: str, given: Analysis) -> Analysis:
        """Return the analysis of a word that needs no choice: as given, or that of punctuation."""
        if (
            given.glosses
            or is_wordlike(form)
            or not (given.morphemes or self.knowledge.glosses_marks)
        ):
            return given
        return Analysis(given.morphemes or (form,), given.morphemes or (form,))

    def _find(self, key: tuple[str, Analysis]) -> Candidates:
        return find_candidates(self.morphs, self.knowledge.text, *key)


def unknown_stems(analyses: Sequence[Analysis]) -> list[tuple[int, int]]:
    """List the morphemes that have no gloss, each by its word's place and its own."""
    aligned = ((place, a) for place, a in enumerate(analyses) if a.is_aligned)
    return [
        (place, i) for place, a in aligned for i, gloss in enumerate(a.glosses) if is_gap(gloss)
    ]


def _key(sentence: Sentence, place: int) -> tuple[str, Analysis]:
    """Return a word and what is given of it. The capital that opens a sentence is no part of it."""
    form = sentence.forms[place]
    is_first = place < 3 and not any(map(is_wordlike, sentence.forms[:place]))
    if is_first and form not in sentence.translation.split()[1:]:  # A name would be there too.
        form = lower(form)
    return form, sentence.analyses[place]


def _with_gloss(analysis: Analysis, piece: int, gloss: str) -> Analysis:
    glosses = list(analysis.glosses)
    glosses[piece] = glosses[piece].replace(UNKNOWN, gloss)
    return analysis._replace(glosses=tuple(glosses))
