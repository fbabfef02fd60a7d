"""Toolbox's dictionaries, in the markers of MDF, the Multi-Dictionary Formatter."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from ....util.messages import warn_of_file
from ...hints import Hints
from ...start import Start
from ...text.standard_format import markers_in, read_fields
from ..entries import Entry, Kind
from .collecting import categorised
from .headwords import Headword, free_forms

_OPENERS, _VARIANTS = ("lx", "se"), ("a", "va")
# FLEx's export adds a writing system to the marker, as in `\g_Eng`.
_GLOSS = re.compile(r"g([enr])|g_(.+)")


@dataclass
class _Entry:
    forms: list[str]
    line: int
    citation: str = ""
    categories: dict[str, list[str]] = field(default_factory=dict)  # by their marker
    glosses: dict[str, list[str]] = field(default_factory=dict)


def is_mdf(start: Start) -> bool:
    return "lx" in markers_in(start.lines)


def read_mdf(path: Path, hints: Hints) -> tuple[list[Entry], Kind]:
    """Read the free headwords and subentries, and their variants, with their parts of speech."""
    entries = _entries(path, hints.encoding)
    # Of a part of speech in two languages, the first is read.
    marker = next((marker for entry in entries for marker in entry.categories), "")
    listed = [(_words(entry), entry.categories.get(marker, []), entry.line) for entry in entries]
    return categorised(listed, path, hints, "a Toolbox dictionary")


def read_headwords(path: Path, hints: Hints) -> list[Headword]:
    """Read the stems and affixes, with their allomorphs and glosses."""
    entries = _entries(path, hints.encoding)
    return [Headword(e.forms, e.glosses, bool(e.categories)) for e in entries if e.forms[0]]


def read_examples(lines: Iterable[str], start: Start) -> Iterator[tuple[str, str]]:
    """Yield the example sentences, which are all the running text that a dictionary has."""
    for own in read_fields(start.path, start.encoding) if list(lines) else ():
        if _kind(own.marker) == "xv" and own.text:
            yield "", own.text
    warn_of_file(start.path, f"{start.path} is a dictionary; for its words, give it as a --seed")


def _entries(path: Path, encoding: str | None) -> list[_Entry]:
    entries: list[_Entry] = []
    for own in read_fields(path, encoding):
        kind, text = _kind(own.marker), own.text
        if own.marker in _OPENERS:
            entries.append(_Entry([text], own.line))
        elif not entries or not text:
            continue
        elif kind in _VARIANTS and own.marker == kind:
            entries[-1].forms += [form.strip() for form in text.split(";") if form.strip()]
        elif kind == "lc":
            entries[-1].citation = entries[-1].citation or text
        elif kind == "ps":
            entries[-1].categories.setdefault(own.marker, []).append(text)
        elif found := _GLOSS.fullmatch(own.marker):
            entries[-1].glosses.setdefault(found[1] or found[2], []).append(text)
    return entries


def _kind(marker: str) -> str:
    return marker.partition("_")[0]


def _words(entry: _Entry) -> list[str]:
    """Return an entry's free forms, the headword first. A citation form may be the only one."""
    forms = [entry.citation] if entry.citation not in ("", entry.forms[0]) else entry.forms
    return free_forms(forms)
