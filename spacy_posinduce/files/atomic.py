"""Writing outputs so that each appears whole or not at all, and never replaces an input."""

import glob
import json
import os
import re
import shutil
import time
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from ..util.errors import InputError

_ABANDONED_AFTER_SECONDS = 7 * 24 * 3600
_RENAME_TRIES = 20


@contextmanager
def atomic_path(path: Path) -> Iterator[Path]:
    """Yield a hidden path at which to make a file or folder, and move it to `path` on success."""
    path = path.resolve()
    draft = path.with_name(f".{path.name}.{os.getpid()}.{uuid.uuid4().hex[:8]}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        _remove_abandoned_drafts(path)
        yield draft
        if draft.is_dir():
            _replace_folder(draft, path)
        else:
            with draft.open("r+b") as file:
                os.fsync(file.fileno())
            draft.replace(path)
    except OSError as error:
        raise InputError(f"cannot be written ({error.strerror or error})", path) from None
    finally:
        _remove(draft)


def write_lines(path: Path, lines: Iterable[str]) -> None:
    """Write the lines atomically as UTF-8, with a line feed after each."""
    with atomic_path(path) as draft, draft.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(line + "\n" for line in lines)


def write_bytes(path: Path, data: bytes) -> None:
    with atomic_path(path) as draft:
        draft.write_bytes(data)


def write_json(path: Path, data: Any) -> None:
    write_lines(path, [json.dumps(data, indent=2, ensure_ascii=False)])


def check_output(output: Path, inputs: Iterable[Path | None]) -> None:
    """Raise InputError if the output is a folder, a device, an input, or inside an input folder."""
    if output.is_dir():
        raise InputError("the output is a folder; name a file", output)
    if output.exists() and not output.is_file():
        raise InputError("the output is a pipe or device; name a file", output)
    for source in filter(None, inputs):
        if source.is_dir() and source.resolve() in output.resolve().parents:
            raise InputError(f"the output lies in the input folder {source}", output)
        if source.exists() and output.exists() and source.samefile(output):
            raise InputError("the output is also an input; choose another name", output)


def _remove_abandoned_drafts(path: Path) -> None:
    """Delete the hidden drafts of `path` whose process has ended, or that are over a week old."""
    for draft in path.parent.glob(f".{glob.escape(path.name)}.[0-9]*.part"):
        owner = re.fullmatch(r"(\d+)(\.\w{8})?\.part", draft.name[len(path.name) + 2 :])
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


def _replace_folder(draft: Path, path: Path) -> None:
    """Move the folder `draft` to `path`, and delete what was there.

    A folder cannot be renamed over another, so the old one is first renamed aside. If another
    process puts its own folder in place between the two moves, the moves are tried again.
    """
    old = draft.with_suffix(".old")
    for tries_left in reversed(range(_RENAME_TRIES)):
        with suppress(FileNotFoundError):
            path.rename(old)
        try:
            draft.rename(path)
            break
        except OSError:
            if not tries_left or not path.exists():
                raise
        _remove(old)
    _remove(old)


def _remove(path: Path) -> None:
    """Delete a file or a whole folder, if it exists."""
    if path.is_dir():
        shutil.rmtree(path)
    elif path.exists():
        path.unlink(missing_ok=True)
