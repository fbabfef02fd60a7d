"""LIFT, the XML in which FieldWorks, WeSay and The Combine export a lexicon."""

import re
from collections import Counter
from pathlib import Path
from xml.etree.ElementTree import Element

from ....files.xml import XmlFile
from ....util.errors import InputError
from ....util.messages import warn_of_file
from ....util.spelling import tidy
from ...hints import Hints
from ...start import Start
from ...tags.tag_map import list_counts
from ..entries import Entry, Kind
from .collecting import categorised
from .headwords import Headword, free_forms

_AFFIX = re.compile(r".*fix.*")
_MARKS = {"prefix": "{}-", "suffix": "-{}", "infix": "-{}-", "proclitic": "{}=", "enclitic": "={}"}


def is_lift(start: Start) -> bool:
    """Return whether a file is XML with a `<lift>` element near its top."""
    top = "\n".join(start.lines[:50]).lstrip()
    return top.startswith("<") and bool(re.search(r"<lift[\s>]", top))


def read_lift(path: Path, hints: Hints) -> tuple[list[Entry], Kind]:
    """Read the headwords and variants of one writing system as entries, with their categories."""
    xml = XmlFile.read(path, hints.encoding)
    entries = _entries(xml)
    system = _writing_system(entries, hints.lang, path)
    listed = [(_words(entry, system), _categories(entry), xml.lines[entry]) for entry in entries]
    return categorised(listed, path, hints, f"LIFT in {system}")


def read_headwords(path: Path, hints: Hints) -> list[Headword]:
    """Read the stems and affixes of one writing system, with their allomorphs and glosses."""
    entries = _entries(XmlFile.read(path, hints.encoding))
    system, found = _writing_system(entries, hints.lang, path), []
    for entry in entries:
        holders = [entry.find("lexical-unit"), *entry.findall("variant")]
        forms = [_marked(_text(h, system), h, entry) for h in holders if _text(h, system)]
        glosses: dict[str, list[str]] = {}
        for gloss in (gloss for sense in _senses(entry) for gloss in sense.findall("gloss")):
            if text := tidy("".join(gloss.itertext())):
                glosses.setdefault(gloss.get("lang", ""), []).append(text)
        found += [Headword(forms, glosses, bool(_categories(entry)))] if forms else []
    return found


def _entries(xml: XmlFile) -> list[Element]:
    return [entry for entry in xml.root.findall("entry") if not entry.get("dateDeleted")]


def _marked(form: str, holder: Element | None, entry: Element) -> str:
    """Give a form the marks of its kind of morpheme, unless it has some."""
    kind = _trait(entry if holder is None else holder, "morph-type") or _trait(entry, "morph-type")
    return _MARKS.get(kind, "{}").format(form) if form == form.strip("-=") else form


def _senses(entry: Element) -> list[Element]:
    return [*entry.findall("sense"), *entry.iter("subsense")]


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
        message = f"{path} has several writing systems: {list_counts(systems)}"
        warn_of_file(path, f"{message}. Reading {chosen} (see --seed-lang)")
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
    return free_forms(words)


def _categories(entry: Element) -> list[str]:
    """Return the distinct grammatical categories of an entry's senses and nested subsenses.

    A reversal's category is left out, since it is that of the other language's word.
    """
    senses = _senses(entry)
    names = (i.get("value", "").strip() for s in senses for i in s.findall("grammatical-info"))
    return list(dict.fromkeys(filter(None, names)))


def _text(holder: Element | None, system: str) -> str:
    """Return the text of an element's form in this writing system, or "" if it has none."""
    forms = [] if holder is None else holder.findall("form")
    texts = (
        text for form in forms if form.get("lang", "") == system for text in form.findall("text")
    )
    return tidy("".join(next(texts, Element("text")).itertext()))


def _trait(holder: Element, name: str) -> str:
    """Return the value of an element's trait of this name, or "" if it has none."""
    return next((t.get("value", "") for t in holder.findall("trait") if t.get("name") == name), "")
