"""Wiktionary as wiktextract writes it and kaikki.org publishes it: a JSON record a line."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ....files.json_lines import parse_json_line, read_json_lines
from ....util.errors import InputError
from ... import notation
from ...hints import Hints
from ...tags.names import key_of
from ..entries import Entry
from .collecting import Collector

_NOT_WORDS = re.compile(r".*(fix|phrase)|proverb|root|combining_form|character|romanization")
# `forms` also holds derived words, transcriptions, and notes on the table that they came from.
_NOT_INFLECTIONS = frozenset(
    {"table-tags", "inflection-template", "class", "canonical", "auxiliary", "counter"}
    | {"classifier", "romanization", "transliteration", "diminutive", "augmentative"}
    | {"abbreviation", "noun-from-verb", "multiword-construction", "error-unrecognized-form"}
)
_INHERENT = ("Gender", "Animacy")
# Dictionaries mark Cyrillic stress, and running text does not.
_STRESS = re.compile("(?<=[\u0400-\u04ff])[\u0300\u0301]")

JsonObject = dict[str, Any]


def is_kaikki(start: list[str]) -> bool:
    records = map(parse_json_line, start[:50])
    return any(isinstance(record, dict) and {"word", "pos"} <= set(record) for record in records)


def read_kaikki(path: Path, hints: Hints) -> list[Entry]:
    found, language = Collector(path, hints.tags), None
    for line, record in read_json_lines(path, hints.encoding):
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
            _add_record(record, found)
        except (AttributeError, TypeError, LookupError) as error:
            raise InputError(f"is not a kaikki record ({error!r})", path, line) from None
    return found.finish("kaikki's Wiktionary")


def _add_record(record: JsonObject, found: Collector) -> None:
    word, pos = record["word"], record["pos"]
    if _NOT_WORDS.fullmatch(pos):
        found.skipped["not one word"] += 1
        return
    senses = record.get("senses") or [{}]
    own_senses = [sense for sense in senses if not sense.get("form_of")]
    for sense in (sense for sense in senses if sense.get("form_of")):
        tags = [tag for tag in sense.get("tags") or () if tag != "form-of"]
        lemma = word if _NOT_INFLECTIONS.intersection(tags) else sense["form_of"][0]["word"]
        found.add(word, found.translate([pos, *tags]), _STRESS.sub("", lemma))
    if not own_senses:
        return
    is_noun = pos in ("noun", "name")
    inherent = _inherent_tags([record, own_senses[0]], found) if is_noun else []
    forms = list(_inflections(record, is_noun, found))
    for form, tags in forms if word in dict(forms) else [(word, []), *forms]:
        found.add(form, found.translate([pos, *inherent, *tags]), word)


def _inherent_tags(holders: list[JsonObject], found: Collector) -> list[str]:
    """A noun's gender is given once, and holds for all its forms."""
    tags = [tag for holder in holders for tag in holder.get("tags") or ()]
    return [tag for tag in tags if _feature(tag, found) in _INHERENT]


def _inflections(record: JsonObject, is_noun: bool, found: Collector) -> Iterator[tuple[str, list]]:
    for form in record.get("forms") or ():
        text, tags = _STRESS.sub("", form.get("form") or "-"), form.get("tags") or []
        features = {_feature(tag, found) for tag in tags} - {""}
        # A noun's "feminine" is another noun.
        is_inflected = features - set(_INHERENT) if is_noun else features
        if is_inflected and text.strip("-—") and _NOT_INFLECTIONS.isdisjoint(tags):
            yield text, tags


def _feature(tag: str, found: Collector) -> str:
    name = notation.feature_of(found.tags.find(tag) or "")
    return "" if name == "POS" else name
