"""ELAN's .eaf."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from xml.etree.ElementTree import Element, indent

from ...files.xml import XmlFile, append, root_name
from ...util.errors import InputError
from ...util.spelling import is_wordlike
from ..annotated.glossed import Analysis
from ..start import Start
from .alignment import Line
from .elan_speakers import Speaker, find_speakers
from .elan_tiers import ASSOCIATION, GUESSER, Annotation, ElanFile, ElanTier
from .elan_writing import Filler, Place
from .lines import Column, analysis_from, read_lines
from .model import (
    ANALYSIS,
    GLOSSES,
    MORPHEMES,
    ROLES,
    TAGS,
    TEXT,
    WORDS,
    Document,
    Phrase,
    Word,
    stem_tag,
)
from .punctuation import glued, split_punctuation
from .roles import language_of

_ROOT = {
    "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "xsi:noNamespaceSchemaLocation": "http://www.mpi.nl/tools/elan/EAFv3.0.xsd",
    # The schema needs a date, and today's would make the same input give another output.
    **{"AUTHOR": "", "DATE": "1970-01-01T00:00:00Z", "FORMAT": "3.0", "VERSION": "3.0"},
}
# Text has no times, and ELAN needs them.
_MILLISECONDS_A_WORD = 500


def is_eaf(start: Start) -> bool:
    return root_name(start.lines) == "ANNOTATION_DOCUMENT"


@dataclass
class _Turn:
    """A phrase, with the annotations that it was read from."""

    speaker: Speaker
    unit: Annotation
    phrase: Phrase
    places: list[Place]


class ElanText(Document):
    """All the speakers' phrases, in the order of time."""

    kind = "ELAN"

    def __init__(self, file: ElanFile, speakers: list[Speaker]) -> None:
        super().__init__(file.path)
        self._file = file
        for role in ROLES:
            if names := [s.roles[role].name for s in speakers if role in s.roles]:
                self.tiers[role] = list(dict.fromkeys(names))
        used = {t for s in speakers for t in (s.ids, s.phrases, *s.roles.values(), *s.translations)}
        self.unread = [tier.name for tier in file.tiers if tier not in used and tier.annotations]
        self.guessed_tiers = [t.name for t in file.tiers if t in used and _is_guessed(t)]
        self._languages = {t: _language(t) for s in speakers for t in s.translations}
        turns = [self._turn(s, unit) for s in speakers for unit in s.phrases.annotations]
        self._turns = sorted((t for t in turns if t.phrase.words), key=lambda t: t.unit.start)
        self.phrases = [turn.phrase for turn in self._turns]

    @classmethod
    def read(cls, path: Path, encoding: str | None) -> "ElanText":
        xml = XmlFile.read(path, encoding)
        if xml.root.tag != "ANNOTATION_DOCUMENT":
            raise InputError("holds no ANNOTATION_DOCUMENT, so it is not ELAN's .eaf", path)
        file = ElanFile(path, xml)
        if not (speakers := find_speakers(file)):
            names = ", ".join(tier.name for tier in file.tiers if tier.annotations)
            advice = f"; choose among {names} with --tier text=NAME" if names else ""
            raise InputError(f"none of its tiers seems to hold any text{advice}", path)
        return cls(file, speakers)

    @classmethod
    def new(cls, path: Path, phrases: Sequence[Phrase], lang: str) -> "ElanText":
        """Make a file of the phrases, with a set of tiers for each speaker and made-up times."""
        phrases = list(map(glued, phrases))
        file = ElanFile(path, XmlFile(_timed_text(phrases)))
        speakers = {tier.speaker: Speaker(tier, {TEXT: tier}) for tier in file.tiers}
        units = sorted((a for t in file.tiers for a in t.annotations), key=lambda a: a.start)
        filler, notes = Filler(file), dict[tuple[str, str], ElanTier]()
        for unit, phrase in zip(units, phrases, strict=True):
            speaker = speakers[unit.tier.speaker]
            others = {f"translation-{language}": x for language, x in phrase.translations.items()}
            others |= {f"note-{role}": text for role, text in phrase.unplaced.items()}
            for name, text in ({"ref": phrase.id} | others).items():
                if text and (key := (phrase.speaker, name)) not in notes:
                    notes[key] = file.add_tier(name.strip("-"), unit.tier, ASSOCIATION, False)
                if text:
                    file.put(notes[key], unit, text)
            blank = [Word(word.form) for word in phrase.words]
            filler.fill(speaker, unit, [Place() for _ in blank], blank, phrase.words)
        document = cls(file, list(speakers.values()))
        document.is_new = True
        return document

    def serialise(self) -> bytes:
        if self.is_new:
            indent(self._file.xml.root, "    ")
        return self._file.to_bytes()

    def fill(self, phrases: Sequence[Phrase]) -> None:
        filler = Filler(self._file)
        for turn, new in zip(self._turns, phrases, strict=True):
            if not turn.phrase.unplaced:
                filler.fill(turn.speaker, turn.unit, turn.places, turn.phrase.words, new.words)
        self.filled += filler.filled
        filler.report()

    def _turn(self, speaker: Speaker, unit: Annotation) -> _Turn:
        texts = ((self._languages[t], speaker.text(t, unit)) for t in speaker.translations)
        phrase = Phrase([], speaker.text(speaker.roles.get(TEXT), unit))
        for language, text in texts:
            if text:
                phrase.translations.setdefault(language, text)
        phrase.id, phrase.speaker = speaker.text(speaker.ids, unit), speaker.phrases.speaker
        units = speaker.roles[WORDS].head.below(unit) if speaker.divides(WORDS) else []
        if not units:
            return _Turn(speaker, unit, phrase, self._read_lines(speaker, unit, phrase))
        places = [Place(word, _morphs(speaker, word)) for word in units]
        spelt = {
            part.casefold() for token in phrase.text.split() for part in split_punctuation(token)
        }
        phrase.words = [self._word(speaker, place, spelt) for place in places]
        self.check_counts(phrase.words)
        self._add_whole_lines(speaker, unit, phrase)
        return _Turn(speaker, unit, phrase, places)

    def _read_lines(self, speaker: Speaker, unit: Annotation, phrase: Phrase) -> list[Place]:
        """Read a phrase that has no annotation for each word, by matching its lines."""
        roles, lines = speaker.roles, {}
        morphs = _morphs(speaker, unit) if WORDS not in roles else []
        for role in (role for role in ANALYSIS if role in roles):
            is_by_morph = morphs and roles[role].head is morphs[0].tier
            cells = (
                [roles[role].text(m) for m in morphs]
                if is_by_morph
                else roles[role].text(unit).split()
            )
            first = next(iter(roles[role].below(unit)), unit)
            lines[role] = Line(cells if any(cells) else [], self._file.line_of(first))
        text = (
            speaker.text(roles.get(WORDS), unit)
            or phrase.text
            or speaker.text(roles.get(MORPHEMES), unit)
        )
        columns = read_lines(self, phrase, Line(text.split(), self._file.line_of(unit)), lines)
        return [Place(None, [morphs[i] for i in c.places] if morphs else [], c) for c in columns]

    def _add_whole_lines(self, speaker: Speaker, unit: Annotation, phrase: Phrase) -> None:
        """Give words that have annotations of their own what the phrase has in whole lines."""
        whole = {r: t for r, t in speaker.roles.items() if t.head is speaker.phrases}
        lines = {r: Line(whole[r].text(unit).split()) for r in ANALYSIS if r in whole}
        found = Phrase([])
        read_lines(self, found, Line([word.form for word in phrase.words]), lines)
        phrase.unplaced = found.unplaced
        for word, other in zip(phrase.words, found.words, strict=False):
            word.analysis = Analysis(
                *(a or b for a, b in zip(word.analysis, other.analysis, strict=True))
            )
            word.tag = word.tag or other.tag

    def _word(self, speaker: Speaker, place: Place, spelt: set[str]) -> Word:
        """Read a word from its annotations. `spelt` has the words of the phrase's text."""
        assert place.word
        roles, unit = speaker.roles, place.word

        def cells(role: str) -> list[str]:
            if role not in roles or roles[role].head is speaker.phrases:
                return []
            is_by_morph = place.morphs and roles[role].head is place.morphs[0].tier
            return [
                roles[role].text(holder) for holder in (place.morphs if is_by_morph else [unit])
            ]

        form, morphemes, glosses = roles[WORDS].text(unit), cells(MORPHEMES), cells(GLOSSES)
        if place.morphs and len(glosses) == len(morphemes):
            analysis = Analysis.from_pieces(morphemes, glosses)
        else:
            analysis = Column(form, [], {MORPHEMES: morphemes, GLOSSES: glosses}).word(0).analysis
        if MORPHEMES not in roles and GLOSSES in roles:
            form, analysis = _segmented_word(form, glosses, spelt)
        tag = stem_tag(cells(TAGS), morphemes, analysis)
        return Word(form, analysis, tag, line=self._file.line_of(unit))


def _segmented_word(written: str, glosses: list[str], spelt: set[str]) -> tuple[str, Analysis]:
    """Read a word whose own tier shows its morphemes, and spell it as the text does."""
    analysis = analysis_from([written], glosses)
    if len(analysis.morphemes) == 1 and (len(analysis.glosses) != 1 or not is_wordlike(written)):
        return written, Analysis((), analysis.glosses)
    joined = "".join(piece.strip("=") for piece in analysis.morphemes)
    return (
        joined if joined.casefold() in spelt and written.casefold() not in spelt else written
    ), analysis


def _morphs(speaker: Speaker, unit: Annotation) -> list[Annotation]:
    return speaker.roles[MORPHEMES].head.below(unit) if speaker.divides(MORPHEMES) else []


def _is_guessed(tier: ElanTier) -> bool:
    return tier.element.get("ANNOTATOR") == GUESSER


def _language(tier: ElanTier) -> str:
    """Return a translation's language: as its tier declares or is named, or else by its words."""
    ending = tier.name.partition("@")[0].rpartition("-")[2]
    declared = tier.element.get("LANG_REF") or (ending if "-" in tier.name else "")
    if declared not in ("", "und", "eng") and len(declared) < 4 and declared.islower():
        return declared
    return "en" if declared == "eng" else language_of([a.value for a in tier.annotations])


def _timed_text(phrases: Sequence[Phrase]) -> Element:
    """Build a document with a tier of text for each speaker, and the phrases end to end."""
    root = Element("ANNOTATION_DOCUMENT", _ROOT)
    header = append(root, "HEADER", MEDIA_FILE="", TIME_UNITS="milliseconds")
    append(header, "PROPERTY", str(len(phrases)), NAME="lastUsedAnnotationId")
    slots, tiers, time = append(root, "TIME_ORDER"), dict[str, Element](), 0
    for number, phrase in enumerate(phrases, 1):
        if (name := phrase.speaker) not in tiers:
            attributes = (
                {"TIER_ID": f"text@{name}", "PARTICIPANT": name} if name else {"TIER_ID": "text"}
            )
            tiers[name] = append(root, "TIER", LINGUISTIC_TYPE_REF="text", **attributes)
        links = {"ANNOTATION_ID": f"a{number}"}
        for end, lapse in (("1", 0), ("2", _MILLISECONDS_A_WORD * len(phrase.words))):
            time += lapse
            links[f"TIME_SLOT_REF{end}"] = f"ts{len(slots) + 1}"
            append(slots, "TIME_SLOT", TIME_SLOT_ID=f"ts{len(slots) + 1}", TIME_VALUE=str(time))
        annotation = append(append(tiers[name], "ANNOTATION"), "ALIGNABLE_ANNOTATION", **links)
        append(annotation, "ANNOTATION_VALUE", phrase.text)
    append(root, "LINGUISTIC_TYPE", LINGUISTIC_TYPE_ID="text", TIME_ALIGNABLE="true")
    return root
