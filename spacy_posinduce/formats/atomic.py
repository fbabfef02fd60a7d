"""Writing: an output appears whole or not at all, and never replaces an input."""

import glob
import json
import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..util.errors import InputError


@contextmanager
def atomic_path(path: Path) -> Iterator[Path]:
    """Yield a hidden path to make a file or folder at; it replaces `path` on success."""
    path = path.resolve()
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        for abandoned in path.parent.glob(f".{glob.escape(path.name)}.[0-9]*.part"):
            _remove(abandoned)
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


def _replace_folder(draft: Path, path: Path) -> None:
    # A folder cannot be renamed over another, so the old one steps aside first.
    old = draft.with_suffix(".old")
    if path.exists():
        path.rename(old)
    draft.rename(path)
    _remove(old)


def _remove(path: Path) -> None:
    if path.is_dir():
        shutil.rmtree(path)
    elif path.exists():
        path.unlink()
