"""File names that are too long, or that are not UTF-8."""

import hashlib
import os
import re

MOST_NAME_BYTES = 255
# Python gives each byte of a name that is not UTF-8 as one of these.
_RAW_BYTE = re.compile("[\udc80-\udcff]")


def fitted(stem: str, ending: str, most_bytes: int = MOST_NAME_BYTES) -> str:
    """Join a stem and an ending. If that is too long, cut the stem and add a hash of it."""
    if len(os.fsencode(stem + ending)) > most_bytes:
        ending = f"-{hashlib.sha256(os.fsencode(stem)).hexdigest()[:8]}{ending}"
    while stem and len(os.fsencode(stem + ending)) > most_bytes:
        stem = stem[:-1]
    return stem + ending


def readable(text: str) -> str:
    """Return text that UTF-8 can hold, reading the raw bytes of any file name in it as Latin-1."""
    return _RAW_BYTE.sub(lambda byte: chr(ord(byte[0]) & 0xFF), text)
