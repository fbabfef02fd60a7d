"""Writing: an output appears whole or not at all, and never replaces an input."""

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
    """Yield a hidden path to make a file or folder at; it replaces `path` on success."""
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
    with atomic_path(path) as draft, draft.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(line + "\n" for line in lines)


def write_bytes(path: Path, data: bytes) -> None:
    with atomic_path(path) as draft:
        draft.write_bytes(data)


def write_json(path: Path, data: Any) -> None:
    write_lines(path, [json.dumps(data, indent=2, ensure_ascii=False)])


def check_output(output: Path, inputs: Iterable[Path | None]) -> None:
    """Refuse, before any work is done, an output that is a folder, an input, or inside one."""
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
    """Those of a process that was killed. A running one's are left for it to finish."""
    for draft in path.parent.glob(f".{glob.escape(path.name)}.[0-9]*.part"):
        owner = re.fullmatch(r"(\d+)(\.\w{8})?\.part", draft.name[len(path.name) + 2 :])
        with suppress(OSError):
            is_old = time.time() - draft.stat().st_mtime > _ABANDONED_AFTER_SECONDS
            if owner and (is_old or _has_ended(int(owner[1]))):
                _remove(draft)


def _has_ended(process: int) -> bool:
    # Signal 0 only asks, except on Windows.
    try:
        if os.name == "posix":
            os.kill(process, 0)
    except (ProcessLookupError, OverflowError):
        return True
    return False


def _replace_folder(draft: Path, path: Path) -> None:
    """A folder cannot be renamed over another, so the old one steps aside first.

    Another process may put its own in place between the two moves, and that one then steps aside.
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
    if path.is_dir():
        shutil.rmtree(path)
    elif path.exists():
        path.unlink(missing_ok=True)
