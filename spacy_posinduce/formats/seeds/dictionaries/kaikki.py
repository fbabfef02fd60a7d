"""Wiktionary as wiktextract writes it and kaikki.org publishes it: a JSON record a line."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from itertools import islice, product
from pathlib import Path
from typing import Any

from ....files.decoding import read_lines
from ....files.json_lines import parse_json_line, parse_json_lines
from ....util.errors import InputError
from ... import notation
from ...hints import Hints
from ...start import Start
from ...tags.names import key_of
from ..entries import Entry, Kind
from .collecting import Collector

_NOT_WORDS = re.compile(r".*(fix|phrase)|proverb|root|combining_form|character|romanization")
# `forms` also holds derived words, transcriptions, and notes on the table that they came from.
_NOT_INFLECTIONS = frozenset(
    {"table-tags", "inflection-template", "class", "canonical", "auxiliary", "counter"}
    | {"classifier", "romanization", "transliteration", "diminutive", "augmentative"}
    | {"agent", "abbreviation", "noun-from-verb"}
    | {"multiword-construction", "error-unrecognized-form"}
)
_INHERENT = ("Gender", "Animacy")
# A form that differs in these alone is another word: a noun's feminine, a verb's aspect partner.
_OF_ANOTHER_WORD = {"noun": set(_INHERENT), "name": set(_INHERENT), "verb": {"Aspect"}}
_MOST_READINGS = 64

JsonObject = dict[str, Any]
Form = tuple[str, str, str]  # a form, its reading and its lemma
# A dictionary that adds one of these adds the others too.
_SETS = (
    "\u0304\u0306",  # long and short vowels
    "".join(map(chr, [*range(0x064B, 0x0653), 0x0670])),  # Arabic's vowels
    "".join(map(chr, [*range(0x05B0, 0x05BE), 0x05C1, 0x05C2])),  # Hebrew's
)
_CYRILLIC_STRESS = re.compile("(?<=[\u0400-\u04ff])[\u0300\u0301]")


def is_kaikki(start: Start) -> bool:
    """Return whether one of the first lines is a JSON record with `word` and `pos`."""
    records = map(parse_json_line, start.lines[:50])
    return any(isinstance(record, dict) and {"word", "pos"} <= set(record) for record in records)


def read_kaikki(path: Path, hints: Hints) -> tuple[list[Entry], Kind]:
    """Read the headwords and inflected forms of one language as entries."""
    found, language = Collector(path, hints.tags), None
    marks, analyses = DictionaryMarks(), dict[Form, None]()
    for line, record in parse_json_lines(read_lines(path, hints.encoding), path):
        if not isinstance(record, dict) or not (record.get("word") and record.get("pos")):
            found.skipped["no word or part of speech"] += 1
            continue
        code, name = (key_of(str(record.get(key) or "")).strip() for key in ("lang_code", "lang"))
        if hints.lang and key_of(hints.lang) not in (code, name):
            found.skipped["another language"] += 1
            continue
        if code and code != (language := language or code):
            cause = f"has words of both {language} and {code}; choose one with --seed-lang"
            raise InputError(cause, path, line)
        try:
            forms = (f for f in record.get("forms") or () if "canonical" in (f.get("tags") or ()))
            marks.note(record["word"], [form.get("form") or "" for form in forms])
            analyses |= dict.fromkeys(_analyses(record, found))
        except (AttributeError, TypeError, LookupError) as error:
            raise InputError(f"is not a kaikki record ({error!r})", path, line) from None
    added = marks.found()
    for form, readings, lemma in analyses:
        for reading in _each_reading(readings):
            found.add(as_in_text(form, added), reading, as_in_text(lemma, added))
    return found.finish("kaikki's Wiktionary")


def _analyses(record: JsonObject, found: Collector) -> Iterator[Form]:
    """Yield the form, reading and lemma of a record's headword and of each inflected form."""
    word, pos = record["word"], record["pos"]
    if _NOT_WORDS.fullmatch(pos):
        found.skipped["not one word"] += 1
        return
    senses = record.get("senses") or [{}]
    own_senses = [sense for sense in senses if not _is_inflection(sense)]
    for sense in filter(_is_inflection, senses):
        tags = [tag for tag in sense.get("tags") or () if tag != "form-of"]
        yield word, found.translate([pos, *tags]), sense["form_of"][0]["word"]
    if not own_senses:
        return
    inherent = _inherent_tags([record, own_senses[0]], found) if pos in ("noun", "name") else []
    forms = list(_inflections(record, found))
    letters = {without_marks(form) for form, _ in forms}
    for form, tags in forms if without_marks(word) in letters else [(word, []), *forms]:
        yield form, found.translate([pos, *inherent, *tags]), word


def _is_inflection(sense: JsonObject) -> bool:
    """Return whether a sense describes an inflected form of another word.

    Wiktionary calls `Fahrer` a form of `fahren` too, but that is derivation.
    """
    return bool(sense.get("form_of")) and _NOT_INFLECTIONS.isdisjoint(sense.get("tags") or ())


def _each_reading(reading: str) -> list[str]:
    """Expand a reading with several values of a feature into one reading for each choice.

    Gender is not expanded, since a word of two genders has both at once.
    """
    choices = [
        [feature] if name == "Gender" else [f"{name}={value}" for value in values.split(",")]
        for feature in filter(None, reading.split("|"))
        for name, _, values in [feature.partition("=")]
    ]
    return ["|".join(parts) for parts in islice(product(*choices), _MOST_READINGS)]


def _inherent_tags(holders: list[JsonObject], found: Collector) -> list[str]:
    """Return the tags of gender and animacy on a record or sense, which hold for all its forms."""
    tags = [tag for holder in holders for tag in holder.get("tags") or ()]
    return [tag for tag in tags if _feature(tag, found) in _INHERENT]


def _inflections(record: JsonObject, found: Collector) -> Iterator[tuple[str, list]]:
    """Yield the text and tags of each of a record's `forms` that is an inflection of it."""
    for form in record.get("forms") or ():
        text, tags = form.get("form") or "-", form.get("tags") or []
        features = {_feature(tag, found) for tag in tags} - {""}
        is_inflected = features - _OF_ANOTHER_WORD.get(record["pos"], set())
        if is_inflected and text.strip("-—") and _NOT_INFLECTIONS.isdisjoint(tags):
            yield text, tags


def _feature(tag: str, found: Collector) -> str:
    """Return the feature that a tag sets, or "" for a part of speech or an unknown tag."""
    name = notation.feature_of(found.tags.find(tag) or "")
    return "" if name == "POS" else name


class DictionaryMarks:
    """Learns which marks of length, stress and vowels a dictionary adds to the ordinary spelling.

    A Wiktionary page's title is spelt as in text, and its canonical form has the marks.
    """

    def __init__(self) -> None:
        self._in_titles: Counter[str] = Counter()
        self._added: Counter[str] = Counter()

    def note(self, title: str, canonical_forms: list[str]) -> None:
        """Count the marks in a page's title, and those that its canonical forms add to it."""
        self._in_titles.update(_marks(title))
        for form in canonical_forms:
            added = _marks(form) - _marks(title)
            if _without(form, added) == unicodedata.normalize("NFC", title):
                self._added.update(added)

    def found(self) -> set[str]:
        """Return the marks that are more often added than seen in titles, and their companions."""
        marks = {mark for mark, n in self._added.items() if n > self._in_titles[mark]}
        related = {other for group in _SETS if marks & set(group) for other in group}
        return marks | {mark for mark in related if not self._in_titles[mark]}


def as_in_text(word: str, marks: set[str]) -> str:
    """Remove these combining marks, and Cyrillic stress marks, from a word."""
    word = _CYRILLIC_STRESS.sub("", word)
    return _without(word, marks) if marks else word


def without_marks(word: str) -> str:
    """Remove every mark of length, stress or vowels that a dictionary might have added."""
    return as_in_text(word, set("".join(_SETS)))


def _marks(word: str) -> set[str]:
    """Return the combining marks in a word."""
    return set(filter(unicodedata.combining, unicodedata.normalize("NFD", word)))


def _without(word: str, marks: set[str]) -> str:
    letters = (c for c in unicodedata.normalize("NFD", word) if c not in marks)
    return unicodedata.normalize("NFC", "".join(letters))
