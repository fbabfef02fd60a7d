"""The output of `hfst-lookup`, and of foma's `flookup`: a word, an analysis, perhaps a weight."""

import re
from pathlib import Path

from ....files.tables import Row, read_rows, split_rows
from ....util.errors import InputError
from ...hints import Hints
from ...start import Start
from ..entries import Entry, Kind
from .collecting import Collector, add_analysis, is_analysis

_WEIGHT = re.compile(r"-?\d+([.,]\d+)?|inf")


def is_hfst(start: Start) -> bool:
    """Return whether most of the first rows are a word and a finite-state analysis."""
    try:
        rows = split_rows(start.lines[:200], Path())
    except InputError:
        return False
    analyses = [_analysis(row) for row in rows]
    # A label such as `N+PL` or `N;IN+ESS` has no lemma before its tags.
    fits = [
        x.endswith("+?") or (is_analysis(x) and not re.match(r"[A-Z.]+[+=;]", x)) for x in analyses
    ]
    return 2 * sum(fits) > len(fits)


def read_hfst(path: Path, hints: Hints) -> tuple[list[Entry], Kind]:
    """Read each word's analyses as entries, skipping the words that the analyser did not know."""
    found = Collector(path, hints.tags)
    for index, row in enumerate(read_rows(path, hints.encoding)):
        word, analysis = row.cells[0].removeprefix("> "), _analysis(row)
        if analysis.endswith("+?"):
            found.skipped["unknown to the analyser"] += 1
        elif analysis:
            add_analysis(word, analysis, found)
        elif index == 0 or word == ">" or word.startswith("# "):
            found.skipped["lines with no analysis"] += 1
        else:
            raise InputError(f"{word[:60]!r} has no analysis; is a tab missing?", path, row.line)
    return found.finish("HFST's analyses")


def _analysis(row: Row) -> str:
    """Return a row's analysis: its cells after the word, joined, without a final weight.

    Some tools put a tab between the lemma and its tags.
    """
    cells = list(filter(None, row.cells[1:]))
    return "".join(cells[:-1] if len(cells) > 1 and _WEIGHT.fullmatch(cells[-1]) else cells)
