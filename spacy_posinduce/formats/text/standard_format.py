"""Toolbox's Standard Format: fields that each start with a backslash and a marker."""

import logging
import re
from dataclasses import dataclass
from pathlib import Path

from ...files.decoding import open_bytes, read_as_saved
from ...files.encodings import detect_narrow_encoding, detect_wide_encoding
from ...util.errors import InputError
from ...util.spelling import tidy

log = logging.getLogger(__name__)

_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
_FIELD = re.compile(r"\ufeff?\\([^\s{}\\*]+)(?:\s|$)(.*)")
# Scripture in USFM and LaTeX have lines that start with a backslash too.
_OTHER_MARKERS = re.compile(r"\\(v \d|c \d+$|documentclass|begin\{|section\{|usepackage)")


@dataclass(eq=False)
class Field:
    """A marker and its value, with the lines that they were saved as."""

    marker: str  # "" for anything above the first marker
    value: str  # with its spaces, since they align it
    saved: str
    line: int = 0
    gap: str = ""  # the blank lines below it

    @property
    def text(self) -> str:
        return tidy(self.value)


def markers_in(lines: list[str]) -> list[str]:
    """Return the markers of a file's first lines, or none if it is not in Standard Format."""
    filled = [line for line in lines if line.strip()]
    markers = [found[1] for found in map(_FIELD.match, filled) if found]
    if 2 * len(markers) <= len(filled) or any(map(_OTHER_MARKERS.match, filled)):
        return []
    return markers


def read_fields(path: Path, encoding: str | None) -> list[Field]:
    """Split a file into fields. A line with no marker continues the field above it."""
    fields = [Field("", "", "")]
    for number, saved in enumerate(_LINE.findall("".join(read_as_saved(path, encoding))), 1):
        line, last = saved.rstrip("\r\n"), fields[-1]
        if "\0" in line:
            raise InputError("holds a NUL byte, so it is not text", path, number)
        if found := _FIELD.match(line):
            fields.append(Field(found[1], found[2], saved, number))
        elif line.strip():
            last.value, last.saved = f"{last.value} {line}", last.saved + last.gap + saved
            last.gap = ""
        else:
            last.gap += saved
    return fields


def encode_as(text: str, path: Path, encoding: str | None) -> bytes:
    """Encode text as the file at `path` is encoded, or in UTF-8 if that lacks a letter."""
    with open_bytes(path) as file:
        data = file.read()
    name = detect_wide_encoding(data) or (encoding or "utf-8" if data.isascii() else "")
    name = name or detect_narrow_encoding(data, encoding, path, 1, True)
    try:
        return text.encode(name)
    except UnicodeEncodeError:
        log.warning("The output is in UTF-8, since %s lacks some of its letters", name)
        return text.encode()
