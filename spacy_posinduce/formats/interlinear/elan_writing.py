"""Filling the gaps in an ELAN file's tiers, and adding the tiers that it lacks."""

import logging
from collections import Counter
from dataclasses import dataclass, field

from ...util.spelling import is_wordlike
from ..annotated.glossed import as_typed, is_gap
from ..tags.tag_map import list_counts
from .elan_speakers import Speaker
from .elan_tiers import ASSOCIATION, GUESSER, SUBDIVISION, Annotation, ElanFile, ElanTier
from .lines import Column
from .model import ANALYSIS, GLOSSES, MORPHEMES, TAGS, TEXT, WORDS, Word
from .toolbox_layout import fill_column, inline

log = logging.getLogger(__name__)


@dataclass
class Place:
    """Where a word is in the file: its own annotation, its morphemes', or its part of the lines."""

    word: Annotation | None = None
    morphs: list[Annotation] = field(default_factory=list)
    column: Column | None = None

    def units(self) -> list[Annotation]:
        """Return the word's smallest annotations: its morphemes', or else its own."""
        return self.morphs or ([self.word] if self.word else [])


class Filler:
    """Writes words' analyses into one file."""

    def __init__(self, file: ElanFile) -> None:
        self._file, self.filled = file, 0
        self._unmarked: Counter[str] = Counter()  # guesses in a person's tiers
        self._unwritten: Counter[str] = Counter()

    def fill(
        self,
        speaker: Speaker,
        unit: Annotation,
        places: list[Place],
        old: list[Word],
        new: list[Word],
    ) -> None:
        """Fill one phrase, whose words were read as `old` from these places."""
        roles = speaker.roles
        if any(roles[role].head is speaker.phrases for role in ANALYSIS if role in roles):
            self._fill_lines(speaker, unit, places, old, new)
            return
        if not any(word.tag or any(word.analysis) for word in new):
            return
        has_words = WORDS in roles or MORPHEMES not in roles
        if has_words and not any(place.word for place in places):
            tier = self._tier(speaker, WORDS, roles.get(TEXT, speaker.phrases), SUBDIVISION, False)
            units = self._file.divide(tier, unit, [word.form for word in new])
            places = [Place(word) for word in units]
            self._unwritten.update([] if units else [tier.name])
        # With no tier of words, new morphemes can go only after the phrase's last one.
        is_bare = not any(place.morphs for place in places)
        for place, before, after in zip(places, old, new, strict=False):
            holder = place.word or (unit if is_bare else None)
            if is_wordlike(after.form):
                self._fill_word(speaker, place, holder, before, after)

    def _fill_word(
        self, speaker: Speaker, place: Place, holder: Annotation | None, old: Word, new: Word
    ) -> None:
        if new.analysis.morphemes and not old.analysis.morphemes and holder:
            self._add_morphemes(speaker, place, holder, new)
        if (
            new.analysis.is_glossed
            and new.analysis.glosses != old.analysis.glosses
            and place.units()
        ):
            self._add_glosses(speaker, place, new)
        if new.tag and not old.tag and place.units():
            self._add_tag(speaker, place, new)

    def report(self) -> None:
        """Warn of the guesses that could not be marked as such, or could not be written."""
        if self._unmarked:
            message = "ELAN cannot mark single guesses. These tiers of yours now have some: %s"
            log.warning(message, list_counts(self._unmarked))
        if self._unwritten:
            message = "These tiers need times or lack a parent, so their gaps were left: %s"
            log.warning(message, list_counts(self._unwritten))

    def _add_morphemes(self, speaker: Speaker, place: Place, holder: Annotation, new: Word) -> None:
        # Where the words are glossed whole, and have no tier of morphemes, none is added.
        if MORPHEMES not in speaker.roles and GLOSSES in speaker.roles:
            return
        analysis, is_guess = new.analysis, MORPHEMES in new.guessed
        tier = self._tier(speaker, MORPHEMES, holder.tier, SUBDIVISION, is_guess)
        if not speaker.divides(MORPHEMES):
            self._put(tier, holder, as_typed(analysis.lines()[0]), is_guess)
        elif not place.morphs:
            place.morphs = self._file.divide(tier, holder, analysis.marked(analysis.morphemes))
            self._count(tier, bool(place.morphs), is_guess)

    def _add_glosses(self, speaker: Speaker, place: Place, new: Word) -> None:
        analysis, is_guess = new.analysis, GLOSSES in new.guessed
        line, lowest = as_typed(analysis.lines()[1]), place.units()[0]
        parent = speaker.roles[MORPHEMES] if speaker.divides(MORPHEMES) else lowest.tier
        tier = self._tier(speaker, GLOSSES, parent, ASSOCIATION, is_guess)
        if place.word and tier.head is place.word.tier:
            self._put(tier, place.word, line, is_guess, replace=True)
        elif len(place.morphs) == len(analysis.glosses):
            for morph, gloss in zip(place.morphs, analysis.bare_glosses(), strict=True):
                if is_gap(tier.text(morph)):
                    self._put(tier, morph, gloss, is_guess)
        elif lowest.tier is tier.head:
            self._put(tier, lowest, line, is_guess)

    def _add_tag(self, speaker: Speaker, place: Place, new: Word) -> None:
        """Write a tag on the word, or on its stem if the speaker's tags are those of morphemes."""
        units, is_guess = place.units(), TAGS in new.guessed
        tier = self._tier(speaker, TAGS, (place.word or units[0]).tier, ASSOCIATION, is_guess)
        stem = units[min(new.analysis.stem, len(units) - 1)]
        for unit in dict.fromkeys([place.word, stem]):
            if unit and unit.tier is tier.head:
                self._put(tier, unit, new.tag, is_guess)

    def _fill_lines(
        self,
        speaker: Speaker,
        unit: Annotation,
        places: list[Place],
        old: list[Word],
        new: list[Word],
    ) -> None:
        """Fill a phrase whose morphemes, glosses or tags are each one line of text."""
        columns = [place.column for place in places if place.column]
        changed: set[str] = set()
        for column, before, after in zip(columns, old, new, strict=False):
            if is_wordlike(after.form):
                changed |= fill_column(column, before, after, in_columns=False)
        for role in (role for role in ANALYSIS if role in changed):
            tier = self._tier(speaker, role, speaker.phrases, ASSOCIATION, True)
            self._put(tier, unit, inline(columns, role), True, replace=True)

    def _tier(
        self, speaker: Speaker, role: str, parent: ElanTier, constraint: str, is_guess: bool
    ) -> ElanTier:
        """Return a role's tier, adding it below `parent` if the speaker has none."""
        if role not in speaker.roles:
            speaker.roles[role] = self._file.add_tier(role, parent, constraint, is_guess)
        return speaker.roles[role]

    def _put(
        self, tier: ElanTier, unit: Annotation, value: str, is_guess: bool, replace: bool = False
    ) -> None:
        if not is_gap(value):
            self._count(tier, self._file.put(tier, unit, value, replace), is_guess)

    def _count(self, tier: ElanTier, is_written: bool, is_guess: bool) -> None:
        self.filled += is_written
        if not is_written:
            self._unwritten[tier.name] += 1
        elif is_guess and tier.element.get("ANNOTATOR") != GUESSER:
            self._unmarked[tier.name] += 1
