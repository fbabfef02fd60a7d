"""Finding, opening and decoding files: every text file is read through `read_blocks`."""

import bz2
import codecs
import gzip
import logging
import lzma
import re
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import IO, Any

from ..util.errors import MAX_WORD_LENGTH, InputError
from ..util.spelling import normalize
from .atomic import PACKERS
from .encodings import (
    check_encoding,
    declared_encoding,
    detect_narrow_encoding,
    detect_wide_encoding,
)
from .signatures import refuse_other_formats

log = logging.getLogger(__name__)

BLOCK_BYTES = 2**21
_MOST_NAMED = 30
_COMPRESSION: dict[tuple[bytes, ...], Any] = {
    (b"\x1f\x8b",): gzip.open,
    tuple(b"BZh%d%s" % (n, end) for n in range(1, 10) for end in (b"1AY", b"\x17rE")): bz2.open,
    (b"\xfd7zXZ\x00",): lzma.open,
}
_START_CHARACTERS = 100_000
_NOT_TEXT = re.compile(r"\.|(README|LICEN[CS]E)(\.\w+)?$")
# File managers and editors leave these behind.
_LITTER = re.compile(
    r"(eh)?thumbs\.db|desktop\.ini|__MACOSX|Icon\r|~\$.*|#.*#|.*(~|\.(bak|orig|swp|tmp|pfsx))", re.I
)


def unpacked_name(path: Path) -> Path:
    """Return the path without its .gz, .bz2 or .xz ending, if it has one."""
    return path.with_suffix("") if path.suffix.lower() in PACKERS else path


def plain_suffix(path: Path) -> str:
    """Return a file's ending in lower case, ignoring compression: `.tsv` for `a.TSV.gz`."""
    return unpacked_name(path).suffix.lower()


def list_files(paths: Iterable[Path]) -> list[Path]:
    """Replace each folder by the files below it, following links, and say what is passed over.

    That is hidden files, READMEs, licences, litter, and links that lead to nothing new.
    """
    files = []
    for path in paths:
        skipped: list[Path] = []
        below = list(_walk(path, [path.resolve()], skipped)) if path.is_dir() else [path]
        if skipped:
            _report_skipped(path, tuple(skipped))
        if not below:
            raise InputError("the folder holds no file", path)
        files += below
    return files


def _walk(folder: Path, roots: list[Path], skipped: list[Path]) -> Iterator[Path]:
    """Yield the files to read below a folder, in order, and add the rest to `skipped`.

    `roots` are the real folders that are being read. A link into or above one would repeat it.
    """
    for path in sorted(folder.iterdir()):
        is_wanted = not _NOT_TEXT.match(path.name) and not _LITTER.fullmatch(path.name)
        if is_wanted and path.is_dir() and path.is_symlink():
            place = path.resolve()
            is_wanted = not any(place.is_relative_to(r) or r.is_relative_to(place) for r in roots)
            roots += [place] * is_wanted
        if is_wanted and path.is_dir():
            yield from _walk(path, roots, skipped)
        elif is_wanted and path.is_file():
            yield path
        else:
            skipped.append(path)


@lru_cache(maxsize=64)  # A command lists its folders several times, and should say this once.
def _report_skipped(folder: Path, skipped: tuple[Path, ...]) -> None:
    """Log what was passed over in a folder. Hidden files, READMEs and licences need no warning."""
    names = [path.relative_to(folder).as_posix() for path in skipped]
    is_usual = all(_NOT_TEXT.match(path.name) for path in skipped)
    shown = ", ".join(names[:_MOST_NAMED])
    rest = f" and {len(names) - _MOST_NAMED:,} more" if names[_MOST_NAMED:] else ""
    (log.info if is_usual else log.warning)("In %s, passed over %s%s", folder, shown, rest)


def check_file(path: Path) -> None:
    """Raise InputError unless the path is an ordinary file that exists."""
    if path.is_dir():
        raise InputError("this is a folder, and a file is needed", path)
    if not path.exists():
        raise InputError("no such file", path)
    if not path.is_file():
        raise InputError("this is a pipe or device; save its content to a file first", path)


@contextmanager
def open_bytes(path: Path) -> Iterator[IO[bytes]]:
    """Open a file, unpacking it if its first bytes say that it is compressed."""
    check_file(path)
    try:
        with path.open("rb") as raw:
            start = raw.peek(8)
            opener = next((o for magic, o in _COMPRESSION.items() if start.startswith(magic)), None)
            yield opener(raw) if opener else raw
    except (EOFError, OSError, lzma.LZMAError, zlib.error) as error:
        raise InputError(f"cannot be read, or is cut short ({error})", path) from None


def read_blocks(path: Path, encoding: str | None = None) -> Iterator[str]:
    """Stream a file as NFC text with \\n line ends, in blocks that never split a word."""
    rest, line = "", 1
    for decoded in read_as_saved(path, encoding):
        text = rest + decoded
        cut = _last_break(text)
        block, rest = _clean(text[:cut], path, line), text[cut:]
        line += block.count("\n")
        if len(rest) > 2 * BLOCK_BYTES + MAX_WORD_LENGTH:
            raise InputError(f"a word is over {MAX_WORD_LENGTH:,} characters long", path, line)
        if block:
            yield block
    if rest:
        yield _clean(rest, path, line)


def read_lines(path: Path, encoding: str | None = None) -> Iterator[str]:
    """Stream a file's lines as NFC text, without their line ends."""
    pieces: list[str] = []
    for block in read_blocks(path, encoding):
        *ended, rest = block.split("\n")
        if ended:
            ended[0] = "".join(pieces) + ended[0]
            pieces.clear()
        yield from ended
        pieces.append(rest)
    if any(pieces):
        yield "".join(pieces)


def read_start(path: Path, encoding: str | None = None) -> list[str]:
    """Return the lines in about the first 100,000 characters of a file, to tell its format by."""
    text = ""
    for block in read_blocks(path, encoding):
        if len(text := text + block) > _START_CHARACTERS:
            break
    end = text.find("\n", _START_CHARACTERS)
    return (text if end < 0 else text[:end]).split("\n")


def _last_break(text: str) -> int:
    """Return where to cut a block: after its last line end or, in a very long line, last space."""
    # A final \r may be half of \r\n, so it waits for the next block.
    line_end = max(text.rfind("\n"), text.rfind("\r", 0, -1))
    if line_end >= 0 or len(text) < BLOCK_BYTES:
        return line_end + 1
    # Only a line that is too long to wait for is cut between words.
    return max(map(text.rfind, " \t。\u3000")) + 1


def _clean(text: str, path: Path, first_line: int) -> str:
    """Return the text in NFC, with line feeds and no byte-order marks. Refuse a NUL."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        line = first_line + text.count("\n", 0, text.index("\0"))
        raise InputError("holds a NUL byte, so it is not text", path, line)
    # Files joined with `cat` carry byte-order marks in the middle.
    return normalize(text.replace("\ufeff", ""))


def read_as_saved(path: Path, encoding: str | None) -> Iterator[str]:
    """Stream a file as decoded blocks, leaving its line ends and Unicode form as they are."""
    check_encoding(encoding)
    decoder, name, line = None, None, 1
    with open_bytes(path) as file:
        data = file.read(BLOCK_BYTES)
        refuse_other_formats(data, path)
        name, encoding = detect_wide_encoding(data), encoding or declared_encoding(data)
        while data:
            following = file.read(BLOCK_BYTES)
            # ASCII reads the same in every code page, so the choice can wait.
            if decoder is None and (name or encoding or not data.isascii()):
                name = name or detect_narrow_encoding(data, encoding, path, line, not following)
                decoder = codecs.getincrementaldecoder(name)()
            try:
                text = decoder.decode(data, not following) if decoder else data.decode("ascii")
            except UnicodeError as error:
                line += data.count(b"\n", 0, getattr(error, "start", 0))
                cause = (
                    f"is not valid {name}; correct the line or name the encoding with --encoding"
                )
                raise InputError(cause, path, line) from None
            line += text.count("\n")
            yield text
            data = following
