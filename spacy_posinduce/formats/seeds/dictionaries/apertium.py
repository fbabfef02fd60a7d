"""Apertium's stream, as `lt-proc` and `hfst-proc` write it, and the lines of `lt-expand`."""

import re
from pathlib import Path

from ....files.decoding import read_lines
from ....util.errors import InputError
from ...hints import Hints
from ...start import Start
from ..entries import Entry, Kind
from .collecting import Collector, add_analysis, unescape

# An escaped character and a [superblank] are matched only so that no unit is found in them.
_UNIT = re.compile(r"\\.|\[(?:\\.|[^\]\\^])*\]|\^((?:\\.|[^$^\\])*)(\$?)")
_FIELD = re.compile(r"(?:\\.|[^/\\])+")
_EXPANDED = re.compile(r"((?:\\.|[^:\\<>^])+):(?:([<>]):)?([^<>^]+<[^<>]+>.*)")
_SIGN = re.compile(r"\^[^$^]+(<[^<>]+>|/\*[^$^]+)\$")


def is_apertium(start: Start) -> bool:
    """Return whether at least half of the first lines hold Apertium's analyses."""
    lines = [line.strip() for line in start.lines[:200] if line.strip()]
    analysed = sum(bool(_SIGN.search(line) or _EXPANDED.fullmatch(line)) for line in lines)
    return 2 * analysed >= max(len(lines), 1)


def read_apertium(path: Path, hints: Hints) -> tuple[list[Entry], Kind]:
    """Read Apertium's analyses as entries, with no counts: they only show what is possible."""
    found, seen = Collector(path, hints.tags), set()
    for number, line in enumerate(read_lines(path, hints.encoding), 1):
        units = [match for match in _UNIT.finditer(line) if match[1] is not None]
        for match in units:
            if match[0] not in seen:
                seen.add(match[0])
                _add_unit(match, found, number)
        if not units and line.strip():
            _add_expanded(line.strip(), found)
    return found.finish("Apertium's analyses")


def _add_unit(match: re.Match[str], found: Collector, line: int) -> None:
    """Add each analysis in one `^word/analysis/...$` unit to `found`."""
    word, *analyses = _FIELD.findall(match[1]) or [""]
    if not match[2]:
        raise InputError(f"{match[0][:60]!r} is not closed with $", found.path, line)
    if not analyses and not word.startswith("*"):
        cause = f"{match[0][:60]!r} lacks the word as written; run `apertium-tagger` with -p"
        raise InputError(cause, found.path, line)
    if not analyses or analyses[0].startswith("*"):
        found.skipped["unknown to the analyser"] += 1
        return
    for analysis in analyses:
        add_analysis(unescape(word), analysis, found)


def _add_expanded(line: str, found: Collector) -> None:
    """Add the analysis on one `word:analysis` line of `lt-expand` to `found`."""
    match = _EXPANDED.fullmatch(line)
    if match is None or "__REGEXP__" in line:
        found.skipped["lines with no analysis"] += 1
    elif match[2] == "<":
        found.skipped["for generation only"] += 1
    else:
        add_analysis(unescape(match[1]), match[3], found)
