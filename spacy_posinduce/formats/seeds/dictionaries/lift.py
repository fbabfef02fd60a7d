"""LIFT, the XML in which FieldWorks, WeSay and The Combine export a lexicon."""

import logging
import re
from collections import Counter
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError

from ....files.decoding import read_blocks
from ....util.errors import InputError
from ...hints import Hints
from ...labels import LabelReader, Place
from ...start import Start
from ...tags.tag_map import list_counts
from ...tags.tagsets import Column
from ..entries import Entry, Kind
from .collecting import Collector

log = logging.getLogger(__name__)

_AFFIX = re.compile(r".*fix.*")
# FieldWorks marks an affix with - or ~, and a bound stem with *. A clitic, with =, may be a word.
_BOUND = re.compile(r"[-~*].+|.+[-~]")


def is_lift(start: Start) -> bool:
    """Return whether a file is XML with a `<lift>` element near its top."""
    top = "\n".join(start.lines[:50]).lstrip()
    return top.startswith("<") and bool(re.search(r"<lift[\s>]", top))


def read_lift(path: Path, hints: Hints) -> tuple[list[Entry], Kind]:
    """Read the headwords and variants of one writing system as entries, with their categories."""
    found = Collector(path, hints.tags)
    entries = [e for e in _parse(path, hints.encoding).findall("entry") if not e.get("dateDeleted")]
    system = _writing_system(entries, hints.lang, path)
    labelled = []
    for entry in entries:
        words, categories = _words(entry, system), _categories(entry)
        if not words or not categories:
            found.skipped["no category" if words else "affixes, or no headword"] += 1
        labelled += [(word, category, words[0]) for word in words for category in categories]
    reader = LabelReader(path, hints)
    uses = ((label, Place(path, 0)) for word, label, _ in labelled if " " not in word)
    readings = reader.read(uses, Column.CATEGORIES)
    reader.finish()
    for word, category, headword in labelled:
        for reading in readings.get(category) or [""]:
            found.add(word, reading, headword)
    return found.finish(f"LIFT in {system}")


def _parse(path: Path, encoding: str | None) -> Element:
    """Parse a file as XML, refusing one that declares entities."""
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import fromstring

    try:
        return fromstring("".join(read_blocks(path, encoding)).lstrip())
    except ParseError as error:
        raise InputError(f"is not well-formed XML ({error})", path, error.position[0]) from None
    except DefusedXmlException:
        raise InputError("declares XML entities, which LIFT has no need of", path) from None


def _writing_system(entries: list[Element], asked: str | None, path: Path) -> str:
    """Return the writing system to read: `asked`, or else that of most headwords."""
    forms = (
        f for e in entries for f in e.findall("lexical-unit/form") or e.findall("citation/form")
    )
    systems = Counter(form.get("lang", "") for form in forms)
    if asked and asked not in systems:
        raise InputError(f"has no headword in {asked!r}, only in {list_counts(systems)}", path)
    chosen = asked or max(systems, key=systems.__getitem__, default="")
    if not asked and len(systems) > 1:
        message = "%s has several writing systems: %s. Reading %s (see --seed-lang)"
        log.warning(message, path, list_counts(systems), chosen)
    return chosen


def _words(entry: Element, system: str) -> list[str]:
    """Return an entry's headword and then its free variants; none for an affix or bound stem.

    A citation form is preferred, since the lexeme form beside it may be a bare stem.
    """
    lexeme, citation = (_text(entry.find(name), system) for name in ("lexical-unit", "citation"))
    kind = _trait(entry, "morph-type")
    if _AFFIX.fullmatch(kind) or (not citation and kind.startswith("bound")):
        return []
    words = [citation or lexeme]
    if citation in ("", lexeme):
        free = (v for v in entry.findall("variant") if not _trait(v, "environment"))
        words += [_text(variant, system) for variant in free]
    words = ["" if _BOUND.fullmatch(word) else word.strip("=") for word in words]
    return list(filter(None, words)) if words[0] else []


def _categories(entry: Element) -> list[str]:
    """Return the distinct grammatical categories of an entry's senses and nested subsenses.

    A reversal's category is left out, since it is that of the other language's word.
    """
    senses = [*entry.findall("sense"), *entry.iter("subsense")]
    names = (i.get("value", "").strip() for s in senses for i in s.findall("grammatical-info"))
    return list(dict.fromkeys(filter(None, names)))


def _text(holder: Element | None, system: str) -> str:
    """Return the text of an element's form in this writing system, or "" if it has none."""
    forms = [] if holder is None else holder.findall("form")
    texts = (
        text for form in forms if form.get("lang", "") == system for text in form.findall("text")
    )
    return " ".join("".join(next(texts, Element("text")).itertext()).split())


def _trait(holder: Element, name: str) -> str:
    """Return the value of an element's trait of this name, or "" if it has none."""
    return next((t.get("value", "") for t in holder.findall("trait") if t.get("name") == name), "")
