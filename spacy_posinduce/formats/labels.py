"""Reading a file's labels column by column, with one message for all that are in doubt."""

import logging
import re
from collections import Counter
from collections.abc import Container, Iterable
from pathlib import Path
from typing import NamedTuple

from ..util.errors import InputError
from . import notation
from .hints import Hints
from .tags.tag_map import list_counts, report_unmapped
from .tags.tagsets import Column, is_own_tagset
from .tags.typed import has_features, interpret, is_answer
from .tags.typos import find_nonstandard, find_typo, misspelt_pos

log = logging.getLogger(__name__)

_MOST_LISTED = 50
_CURE = (
    f"The parts of speech are {' '.join(notation.CURRENT_TAGS)}, or names such as noun. "
    "Correct the labels, or map them with --tag-map. `--tagset ud` reads what it can of them, "
    "and `--tagset own` keeps them as TAG=..."
)


class Place(NamedTuple):
    file: Path | str
    line: int


class LabelReader:
    """Turns a file's labels into readings. Call `read` for each column, and then `finish`."""

    def __init__(self, name: Path | str, hints: Hints) -> None:
        self._name, self._hints = name, hints
        self._problems: list[tuple[Place, str]] = []
        self._unmapped: Counter[str] = Counter()
        self._remarks: dict[str, None] = {}

    def read(self, uses: Iterable[tuple[str, Place]], column: Column) -> dict[str, list[str]]:
        """Map each distinct label of a column to its readings, of which `?` or a blank has none.

        `uses` holds every cell with its place. Labels in doubt are kept for `finish` to report.
        """
        counts: Counter[str] = Counter()
        first: dict[str, Place] = {}
        for label, place in uses:
            counts[label] += 1
            first.setdefault(label, place)
        if self._is_own(counts, column):
            return {x: self._as_tags(x, first[x], counts, column) for x in counts}
        # Whoever gives a map, or says that the tags are UD's, has answered the question.
        is_mapped = any(self._hints.tags.find_given(label) is not None for label in counts)
        lenient = is_mapped or self._hints.tagset == "ud" or column is Column.CATEGORIES
        readings = {x: self._as_ud(x, first[x], n, lenient) for x, n in counts.items()}
        if column is Column.LABELS and not lenient:
            self._ask_for_pos(readings, first)
        return readings

    def _ask_for_pos(self, readings: dict[str, list[str]], first: dict[str, Place]) -> None:
        """Note a problem for each label, such as `demonstrative`, that gives no part of speech."""
        for label, found in readings.items():
            if found and "=" not in label and not any("POS=" in r for r in found):
                advice = f"add one, as in `{label} pronoun` or `{label} noun`"
                cause = f"{label!r} names no part of speech; {advice}"
                self._problems.append((first[label], cause))

    def finish(self) -> None:
        """Raise one InputError for all the labels in doubt, or else log what was left out."""
        if self._problems:
            raise self._error()
        report_unmapped(self._unmapped, self._name)
        if self._remarks:
            log.warning("%s: %s", self._name, "; ".join(list(self._remarks)[:_MOST_LISTED]))

    def _is_own(self, counts: Counter[str], column: Column) -> bool:
        """Decide whether a column is a tagset of its own, and warn if that is a guess."""
        hints = self._hints
        if column in (Column.FEATURES, Column.FINE_TAGS):
            return column is Column.FINE_TAGS
        if hints.tagset:
            return hints.tagset == "own"
        if not is_own_tagset(counts, column, hints.tags, hints.own_tags):
            return False
        hints.own_tags.update(counts)
        log.warning(
            "%s: reading the tags as a tagset of their own, which sets `token.tag_`. For UD's "
            "parts of speech, give --tag-map or --tagset ud. The tags: %s",
            self._name,
            list_counts(Counter({label: n for label, n in counts.items() if label})),
        )
        return True

    def _as_tags(self, label: str, place: Place, used: Container[str], column: Column) -> list[str]:
        """Return a label's readings as `TAG=...`. `N/V` is two only if `used` has each alone."""
        if column is not Column.FINE_TAGS and has_features(label):
            parts = (x if "=" in x else _as_tag(x.strip()) for x in label.split("|"))
            return self._as_ud("|".join(parts), place, 1, lenient=False)
        if column in (Column.TEXT, Column.FINE_TAGS):
            return [] if label in ("", "_") else [_as_tag(label)]
        choices = re.split(r"\s+or\s+|\s*[,/]\s*", label)
        are_tags = " or " in label or all(choice and choice in used for choice in choices)
        return [_as_tag(tag) for tag in (choices if are_tags else [label]) if is_answer(tag)]

    def _as_ud(self, label: str, place: Place, count: int, lenient: bool) -> list[str]:
        """Return a label's readings as UD attributes, and note the names in it that are unknown.

        With `lenient`, an unknown name leads to a warning and not to an error.
        """
        is_given = self._hints.tags.find_given(label) is not None
        if not (is_given or is_answer(label)):
            return []
        try:
            meaning = interpret(label, self._hints.tags)
        except ValueError as error:
            self._problems.append((place, str(error)))
            return []
        for name in meaning.unknown:
            meant = misspelt_pos(name)
            if lenient or (meaning.has_pos and name.isupper() and not meant):
                self._unmapped[name if meaning.has_pos else label] += count
            else:
                self._problems.append((place, _unknown(label, count, meant)))
            if not meaning.has_pos:
                return []
        if not is_given:
            self._check(label, place, meaning.readings)
        return meaning.readings

    def _check(self, label: str, place: Place, readings: list[str]) -> None:
        """Note the likely typos and the attributes outside UD in a label's readings."""
        attributes = [a for reading in readings for a in notation.parse(reading)]
        if typos := list(filter(None, map(find_typo, attributes))):
            advice = f"{label!r}: {' '.join(typos)}"
            if self._hints.tagset:
                self._remarks[f"line {place.line}: {advice}"] = None
            else:
                self._problems.append((place, advice))
        self._remarks |= dict.fromkeys(filter(None, map(find_nonstandard, attributes)))

    def _error(self) -> InputError:
        """Build one error that lists the noted problems by file and line."""
        (first, cause), *others = sorted(self._problems, key=lambda d: (str(d[0].file), d[0].line))
        lines = [cause]
        for place, other in others[:_MOST_LISTED]:
            file = "" if place.file == first.file else f"{place.file}, "
            lines.append(f"  {file}line {place.line}: {other}")
        if len(others) > _MOST_LISTED:
            lines.append(f"  and {len(others) - _MOST_LISTED:,} more labels")
        return InputError("\n".join([*lines, _CURE]), *first)


def _as_tag(tag: str) -> str:
    return f"TAG={notation.escape_tag(tag)}"


def _unknown(label: str, count: int, meant: str | None) -> str:
    """Word the message for an unknown label, with how often it occurs and what may be meant."""
    times = f" ({count:,} times)" if count > 1 else ""
    advice = f"; did you mean {meant}?" if meant else ""
    return f"{label[:60]!r}{times} is neither Feature=Value nor a known part of speech{advice}"
