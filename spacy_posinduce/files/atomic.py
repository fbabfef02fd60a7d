"""Writing outputs so that each appears whole or not at all, under the rule of `outputs`."""

import bz2
import glob
import gzip
import io
import json
import lzma
import os
import re
import shutil
import time
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from ..util.errors import InputError
from .names import fitted
from .outputs import place_file, place_folder

_ABANDONED_AFTER_SECONDS = 7 * 24 * 3600
_STEM_BYTES = 200  # leaves room in a draft's name for what follows
PACKERS: dict[str, Any] = {
    # With no name and no date, equal content gives equal bytes.
    ".gz": lambda raw: gzip.GzipFile("", "wb", fileobj=raw, mtime=0),
    ".bz2": lambda raw: bz2.BZ2File(raw, "wb"),
    ".xz": lambda raw: lzma.LZMAFile(raw, "wb"),  # noqa: SIM115
}


@contextmanager
def atomic_path(path: Path, is_output: bool = True) -> Iterator[Path]:
    """Yield a hidden path at which to make a file or folder, and move it to `path` on success.

    Unless `is_output`, a file replaces whatever is there.
    """
    path = path.resolve()
    # Only within a folder is a move sure to work, since it may be a mount point.
    stem = (path if path.is_dir() else path.parent) / fitted(f".{path.name}", "", _STEM_BYTES)
    draft = Path(f"{stem}.{os.getpid()}.{uuid.uuid4().hex[:8]}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        _remove_abandoned_drafts(stem)
        yield draft
        if draft.is_dir():
            place_folder(draft, path)
        else:
            with draft.open("r+b") as file:
                os.fsync(file.fileno())
            (place_file if is_output else Path.replace)(draft, path)
    except OSError as error:
        raise InputError(f"cannot be written ({error.strerror or error})", path) from None
    finally:
        _remove(draft)


@contextmanager
def write_text(path: Path) -> Iterator[IO[str]]:
    """Yield a stream that writes an output as UTF-8, compressed if the path's ending says so."""
    with atomic_path(path) as draft, draft.open("wb") as raw:
        packed = PACKERS.get(path.suffix.lower(), lambda raw: raw)(raw)
        # A file name that is not UTF-8 is written with escapes, which JSON reads back.
        with io.TextIOWrapper(packed, "utf-8", "backslashreplace", "\n") as file:
            yield file


def write_lines(path: Path, lines: Iterable[str]) -> None:
    """Write the lines as an output, with a line feed after each."""
    with write_text(path) as file:
        file.writelines(line + "\n" for line in lines)


def write_output(path: Path, data: bytes) -> None:
    """Write the bytes as an output."""
    with atomic_path(path) as draft:
        draft.write_bytes(data)


def write_bytes(path: Path, data: bytes) -> None:
    """Write over whatever is there. That suits a cache, a pipeline's parts, or an edit in place."""
    with atomic_path(path, is_output=False) as draft:
        draft.write_bytes(data)


def write_json(path: Path, data: Any) -> None:
    write_lines(path, [json.dumps(data, indent=2, ensure_ascii=False)])


def _remove_abandoned_drafts(stem: Path) -> None:
    """Delete the drafts with this stem whose process has ended, or that are over a week old."""
    for draft in stem.parent.glob(f"{glob.escape(stem.name)}.[0-9]*.part"):
        owner = re.fullmatch(r"(\d+)(\.\w{8})?\.part", draft.name[len(stem.name) + 1 :])
        with suppress(OSError):
            is_old = time.time() - draft.stat().st_mtime > _ABANDONED_AFTER_SECONDS
            if owner and (is_old or _has_ended(int(owner[1]))):
                _remove(draft)


def _has_ended(process: int) -> bool:
    """Return whether no process has this ID. On Windows, always return False."""
    # Signal 0 only asks, except on Windows.
    try:
        if os.name == "posix":
            os.kill(process, 0)
    except (ProcessLookupError, OverflowError):
        return True
    return False


def _remove(path: Path) -> None:
    """Delete a file or a whole folder, if it exists."""
    if path.is_dir():
        shutil.rmtree(path)
    elif path.exists():
        path.unlink(missing_ok=True)
