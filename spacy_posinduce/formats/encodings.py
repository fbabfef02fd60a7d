"""Telling a file's encoding from its bytes, or saying why that cannot be done."""

import codecs
import logging
import re
from pathlib import Path

from ..errors import InputError

log = logging.getLogger(__name__)

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"),
    *("iso8859_2", "iso8859_5", "iso8859_7", "koi8_r", "cp866", "cp850", "mac_roman"),
    *("cp874", "cp932", "cp949", "gb18030", "big5"),
)
# How far the letter frequencies of one reading must lead all others for it to be believed.
_CLEAR_LEAD = 0.25


def check_encoding(encoding: str | None) -> None:
    try:
        "a".encode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}") from None


def detect_wide_encoding(start: bytes, path: Path) -> str | None:
    """The encoding that a byte-order mark, or UTF-16's pattern of zero bytes, declares."""
    for mark, name in _MARKS:
        if start.startswith(mark):
            return name
    if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF-")):
        raise InputError("is an archive or an office document; save it as plain text", path)
    even, odd = start[0:4096:2].count(0), start[1:4096:2].count(0)
    if max(even, odd) > max(1, min(len(start), 4096) // 40, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def detect_narrow_encoding(data: bytes, asked: str | None, path: Path, first_line: int) -> str:
    """UTF-8 if the bytes are that, else the encoding asked for, else the one clear candidate.

    Legacy text is almost never valid UTF-8, so one --encoding serves a mix of old and new files.
    """
    text = codecs.getincrementaldecoder("utf-8")("replace").decode(data)
    invalid = text.count("\ufffd") - data.count("\ufffd".encode())
    valid = len(text) - len(text.encode("ascii", "ignore")) - invalid
    if not invalid and valid:
        return "utf-8"
    if asked:
        return asked
    return "utf-8" if valid > invalid else _detect_code_page(data, path, first_line)


def _detect_code_page(data: bytes, path: Path, first_line: int) -> str:
    from charset_normalizer import from_bytes

    lines = [
        (n, line) for n, line in enumerate(data.splitlines(), first_line) if not line.isascii()
    ]
    sample = b"\n".join(line for _, line in lines[:2000])
    matches = list(from_bytes(sample, cp_isolation=list(_CODE_PAGES), enable_fallback=False))
    if matches and all(matches[0].coherence >= m.coherence + _CLEAR_LEAD for m in matches[1:]):
        best = matches[0]
        # Latin code pages differ in a few letters, which frequencies cannot settle.
        if best.coherence >= _CLEAR_LEAD and not any("Latin" in a for a in _scripts(str(best))):
            log.warning("%s is not UTF-8; reading it as %s (see --encoding)", path, best.encoding)
            return best.encoding
    number, line = lines[0]
    word = next(word for word in re.split(rb"[\s,;]", line) if not word.isascii())[:40]
    names = dict.fromkeys(["cp1252", "cp1250", *(match.encoding for match in matches[:3])])
    readings = ", ".join(f"{word.decode(name, 'replace')!r} in {name}" for name in names)
    cause = f"is not UTF-8, and its code page is in doubt ({readings}); choose with --encoding"
    raise InputError(cause, path, number)


def _scripts(text: str) -> set[str]:
    from charset_normalizer.utils import unicode_range

    return {unicode_range(c) or "" for c in set(text) if c.isalpha() and not c.isascii()}
