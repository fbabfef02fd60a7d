"""From tags to attributes: the user's map, then one source's names, then the common ones."""

import logging
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path

from ...files.tables import read_rows
from ...util.errors import InputError
from .. import notation
from .names import COMMON, Names, key_of

log = logging.getLogger(__name__)

_PERSON_AND_NUMBER = re.compile(r"([123])(sg|pl|du)|(sg|pl|du)([123])")
# After a wider part of speech, as in `N+Prop`, these narrow it.
NARROWER = ("POS=PROPN", "POS=AUX")
_MOST_LISTED = 40


class TagMap:
    """Looks up a tag's attributes: in the user's map first, and then among the built-in names."""

    def __init__(self, given: Mapping[str, str] | None = None) -> None:
        self.given = dict(given or {})
        self._folded = {key_of(tag): attributes for tag, attributes in self.given.items()}

    @classmethod
    def from_disk(cls, path: Path, encoding: str | None = None) -> "TagMap":
        """Read a map from a table of two columns: a tag, and its attributes.

        A tag whose attributes are empty or `_` is known, and sets nothing.
        """
        given: dict[str, str] = {}
        rows = read_rows(path, encoding)
        start = next((i for i, row in enumerate(rows) if any(row.cells[1:])), 0)
        order = -1 if rows and _is_reversed(rows[start].cells) else 1
        for index, row in enumerate(rows[start:]):
            tag, meaning = [*row.cells, ""][:2][::order]
            if (index == 0 and _is_header(tag, meaning)) or re.match(r"# \w", tag):
                continue
            try:
                attributes = _attributes_of(meaning)
            except ValueError as error:
                raise InputError(str(error), path, row.line) from None
            if len(row.cells) == 1 and " " in tag:
                raise InputError(f"{tag!r} has one column; is a tab missing?", path, row.line)
            if given.setdefault(tag, attributes) != attributes:
                raise InputError(f"{tag!r} is already mapped to {given[tag]}", path, row.line)
        if not any(given.values()):
            raise InputError("a tag map needs two columns: a tag, and its attributes", path)
        return cls(given)

    def find_given(self, tag: str) -> str | None:
        """Return a tag's attributes from the user's map, ignoring case, or else None."""
        return self.given.get(tag, self._folded.get(key_of(tag)))

    def find(self, tag: str, dialect: Names | None = None) -> str | None:
        """Return a tag's attributes, which may be "", or None if the tag is unknown.

        The user's map is tried first, then the names of `dialect`, and then the common ones.
        """
        key = key_of(tag)
        for found in (self.find_given(tag), (dialect or {}).get(key), COMMON.get(key)):
            if found is not None:
                return found
        if match := _PERSON_AND_NUMBER.fullmatch(key):
            return "|".join(COMMON[part] for part in match.groups() if part)
        return None

    def translate(
        self, tags: Iterable[str], unmapped: Counter[str], dialect: Names | None = None
    ) -> str:
        """Convert the tags of one analysis to one reading, counting unknown ones in `unmapped`.

        The first part of speech wins, unless a later one narrows it, as in `N+Prop`.
        """
        pos, features, tags = "", [], list(tags)
        for tag in tags:
            in_context = (dialect or {}).get(key_of(f"{tags[0]} {tag}"))
            is_special = in_context is not None and self.find_given(tag) is None
            if (found := in_context if is_special else self.find(tag, dialect)) is None:
                unmapped[tag] += 1
            for attribute in notation.parse(found or ""):
                if notation.feature_of(attribute) != "POS":
                    features.append(attribute)
                elif not pos or is_special or attribute in NARROWER:
                    pos = attribute
        return notation.standard("|".join([pos, *features]))


def list_counts(counts: Counter[str]) -> str:
    """List the commonest names with their counts, for a message: `a (3), b (1)`."""
    listed = ", ".join(f"{name} ({n:,})" for name, n in counts.most_common(_MOST_LISTED))
    more = len(counts) - _MOST_LISTED
    return f"{listed} and {more:,} more" if more > 0 else listed


def report_unmapped(unmapped: Counter[str], place: Path | str) -> None:
    """Warn of the tags that were left out of a file because UD has no counterpart, if any."""
    if unmapped:
        message = "%s: these tags have no UD counterpart and were left out (see --tag-map): %s"
        log.warning(message, place, list_counts(unmapped))


def _attributes_of(meaning: str) -> str:
    """Convert a map's cell, in notation or a common name such as `plural`, to standard notation."""
    try:
        return notation.standard(meaning)
    except ValueError:
        if meaning.lower() not in COMMON:
            raise
        return COMMON[meaning.lower()]


def _is_reversed(header: list[str]) -> bool:
    """Return whether a map's header puts the attributes first and the tags second."""
    first, second = [cell.lower() for cell in [*header, ""][:2]]
    is_tag = second in ("tag", "tags", "xpos")
    return is_tag and _is_header(second, first) and "tag" not in first


def _is_header(tag: str, meaning: str) -> bool:
    """Return whether a map's row is a header, by a name such as `upos` in its second cell."""
    names = r"(ud[ _]?)?(u?pos|tags?|attributes|label|feats|features|meaning)|ud|to"
    return bool(tag and re.fullmatch(names, meaning.lower()))
