"""Telling a file's encoding from its bytes, or saying why that cannot be done."""

import codecs
import re
from pathlib import Path
from typing import Any

from ..util.errors import InputError
from ..util.messages import warn_of_file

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
# These share their common letters, so frequencies cannot tell them apart.
_SIBLINGS = {"koi8_r": ("koi8_u",), "cp1251": ("mac_cyrillic",)}
_CYRILLIC = ("cp1251", "mac_cyrillic", "koi8_r", "koi8_u", "cp866", "iso8859_5")
_DECLARATION = re.compile(
    rb"""\s*<(?:\?xml[^>]*encoding|.*?<meta[^>]*charset)=["']?([\w-]+)""", re.S | re.I
)
# The ellipsis, quotes and dashes, which all the Windows code pages have in the same places.
_WINDOWS_MARKS = bytes([0x85, *range(0x91, 0x95), 0x96, 0x97])


def check_encoding(encoding: str | None) -> None:
    """Raise InputError if Python knows no text encoding of this name."""
    try:
        "a".encode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}") from None


def detect_wide_encoding(start: bytes) -> str | None:
    """Return the encoding that a byte-order mark or UTF-16's zero bytes show, or else None."""
    for mark, name in _MARKS:
        if start.startswith(mark):
            return name
    even, odd = start[0:4096:2].count(0), start[1:4096:2].count(0)
    if max(even, odd) > max(1, min(len(start), 4096) // 40, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def declared_encoding(start: bytes) -> str | None:
    """Return the code page that an XML or HTML file declares, or None.

    A declaration of UTF-8 or UTF-16 gives None too, since those are told from the bytes.
    """
    match = _DECLARATION.match(start[:2048])
    try:
        name = codecs.lookup(match[1].decode()).name if match else "utf-8"
        return None if name.startswith("utf") or "<".encode(name) != b"<" else name
    except (LookupError, UnicodeError):
        return None


def detect_narrow_encoding(
    data: bytes, asked: str | None, path: Path, first_line: int, is_last: bool
) -> str:
    """Choose valid non-ASCII UTF-8, else `asked`, else mostly valid UTF-8, else a code page.

    Text in an old code page is almost never valid UTF-8, so one --encoding serves a mix of old and
    new files. `is_last` says that the file ends with `data`. `path` and `first_line` are for
    messages.
    """
    text = codecs.getincrementaldecoder("utf-8")("replace").decode(data)
    invalid = text.count("\ufffd") - data.count("\ufffd".encode())
    valid = len(text) - len(text.encode("ascii", "ignore")) - invalid
    if not invalid and valid:
        return "utf-8"
    if asked:
        return asked
    return "utf-8" if valid > invalid else _detect_code_page(data, path, first_line, is_last)


def _detect_code_page(data: bytes, path: Path, first_line: int, is_last: bool) -> str:
    """Return the one code page that fits the bytes, with a warning, or raise InputError.

    The error shows a word as each likely code page reads it, so that the user can choose.
    """
    from charset_normalizer import from_bytes

    lines = [(n, x) for n, x in enumerate(data.splitlines(), first_line) if not x.isascii()]
    sample = b"\n".join(line for _, line in lines[:2000])
    matches = list(from_bytes(sample, cp_isolation=list(_CODE_PAGES), enable_fallback=False))
    is_western = is_last and _latin_pages_agree(data)
    if name := "cp1252" if is_western else _check_cyrillic(_clear_leader(matches), sample):
        warn_of_file(path, f"{path} is not UTF-8; reading it as {name} (see --encoding)")
        return name
    likely = [*(match.encoding for match in matches[:3]), *_cleanest_cyrillic(sample)]
    names = list(dict.fromkeys(["cp1252", "cp1250", *likely]))
    words = [(n, word[:40]) for n, line in lines[:50] for word in re.split(rb"[\s,;]", line)]
    number, word = max(words, key=lambda x: len({x[1].decode(n, "replace") for n in names}))
    readings = ", ".join(f"{word.decode(name, 'replace')!r} in {name}" for name in names)
    cause = f"is not UTF-8, and its code page is in doubt ({readings}); choose with --encoding"
    raise InputError(cause, path, number)


def _check_cyrillic(leader: str | None, sample: bytes) -> str | None:
    """Return `leader`, or if it is Cyrillic, whichever of it and its siblings spells best.

    Return None if another Cyrillic code page spells better, or two spell equally well but differ.
    """
    if leader not in _CYRILLIC:
        return leader
    cleanest = _cleanest_cyrillic(sample)
    family = [name for name in (leader, *_SIBLINGS.get(leader, ())) if name in cleanest]
    return family[0] if len({sample.decode(name, "replace") for name in family}) == 1 else None


def _cleanest_cyrillic(sample: bytes) -> list[str]:
    """Return the Cyrillic code pages that give the fewest misshapen words; none for Latin text."""
    if not re.search(rb"[\x80-\xff]{3}", sample):
        return []
    odd = {name: _count_misshapen(sample.decode(name, "replace")) for name in _CYRILLIC}
    return [name for name in _CYRILLIC if odd[name] == min(odd.values())]


def _count_misshapen(text: str) -> int:
    """Count the runs of non-ASCII characters that hold a symbol or a stray capital."""
    words = [word.strip("«»„“”‘’…–—№") for word in re.findall(r"[^\0-\x7f\xa0]+", text)]
    broken = sum(not word.replace("’", "").isalpha() for word in words if word)
    mixed = sum(not (word.islower() or word.istitle() or word.isupper()) for word in words if word)
    return broken + mixed


def _latin_pages_agree(data: bytes) -> bool:
    """Return whether the bytes are Latin text that reads alike in cp1250, cp1252 and cp1254."""
    readings = {data.decode(name, "replace") for name in ("cp1252", "cp1250", "cp1254")}
    # Other scripts give runs of high bytes, and DOS and Mac letters lie below 0xC0.
    foreign = re.search(
        rb"[\xc0-\xff]{3}|[\x80-\x84\x86-\x90\x98-\xbf]|[a-z][\x85\x93-\x95][a-z]", data
    )
    is_latin = (
        re.search(rb"[a-z][\x80-\xff]", data) or data.translate(None, _WINDOWS_MARKS).isascii()
    )
    return len(readings) == 1 and not foreign and bool(is_latin)


def _clear_leader(matches: list[Any]) -> str | None:
    """Return the encoding of charset_normalizer's best match, if far ahead and not Latin."""
    from charset_normalizer.utils import unicode_range

    rivals = max((match.coherence for match in matches[1:]), default=0)
    if not matches or matches[0].coherence < rivals + _CLEAR_LEAD:
        return None
    # Latin code pages differ in a few letters, which frequencies cannot settle.
    scripts = (unicode_range(c) or "" for c in str(matches[0]) if c.isalpha() and not c.isascii())
    return None if any("Latin" in script for script in scripts) else matches[0].encoding
