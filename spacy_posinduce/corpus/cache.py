"""A cache of results that depend on the text alone, so that a run with a new seed reuses them.

An entry's name is a hash of its inputs and of this package's code, so none can be out of date.
"""

import logging
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

from ..files import native
from ..files.atomic import write_bytes
from ..files.digests import digest
from ..util.errors import InputError

log = logging.getLogger(__name__)

FOLDER_VARIABLE = "POSINDUCE_CACHE"
_OFF = "off"
_SUFFIX = ".posinduce-cache"
_MOST_BYTES = 2 * 2**30
_LIBRARIES = ("spacy", "numpy", "scipy", "numba", "scikit-learn", "regex")

_folder: ContextVar[Path | None] = ContextVar("cache", default=None)


@contextmanager
def caching() -> Iterator[None]:
    """Turn `cached` on for this block, storing results in the user's cache folder.

    POSINDUCE_CACHE names another folder. If it is `off`, results last only until the block ends.
    """
    if _folder.get() is not None:
        yield
        return
    chosen = os.environ.get(FOLDER_VARIABLE)
    with TemporaryDirectory() as scratch:
        token = _folder.set(Path(scratch if chosen == _OFF else chosen or _users_folder()))
        try:
            yield
        finally:
            _folder.reset(token)


def cache_folder() -> Path:
    """Return the folder that the enclosing `caching` block uses."""
    folder = _folder.get()
    assert folder is not None
    return folder


def cached(
    work: str, inputs: Callable[[], Iterable[object]], compute: Callable[[], native.Parts]
) -> native.Parts:
    """Return the stored result of `compute` for these inputs, or compute and store it.

    `work` names the result, and `inputs()` gives all that it depends on. Outside a `caching` block,
    only `compute` is called.
    """
    if (folder := _folder.get()) is None:
        return compute()
    path = folder / (digest([work, code_digest(), *inputs()]) + _SUFFIX)
    # A missing or damaged entry, or a folder that cannot be written, costs only time.
    with suppress(InputError, OSError), native.unpack("cache", path) as parts:
        with suppress(OSError):  # A cache that is read-only still serves.
            path.touch()
        log.info("Reusing %s from %s", work, folder)
        return parts
    parts = compute()
    try:
        write_bytes(path, native.pack("cache", parts))
        _trim(folder)
    except (InputError, OSError) as error:
        log.warning("Could not keep %s for next time (%s); see %s", work, error, FOLDER_VARIABLE)
    return parts


def _users_folder() -> Path:
    """Return our folder under XDG_CACHE_HOME, LOCALAPPDATA or ~/.cache."""
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or "~/.cache"
    return Path(os.path.expanduser(base), "spacy_posinduce")  # noqa: PTH111  It never raises.


@cache
def code_digest() -> str:
    """Hash this package's source and the versions of the libraries that affect its results."""
    return digest([*sorted(Path(__file__).parents[1].rglob("*.py")), *map(version, _LIBRARIES)])


def _trim(folder: Path) -> None:
    """Delete the least recently used entries until the cache is within its size limit."""
    entries = [(path.stat(), path) for path in folder.glob(f"*{_SUFFIX}")]
    total = 0
    for status, path in sorted(entries, key=lambda entry: -entry[0].st_mtime):
        total += status.st_size
        if total > _MOST_BYTES:
            path.unlink(missing_ok=True)


def entry_path(key: Iterable[object]) -> Path | None:
    """Name a file in the cache that the caller keeps up itself; None outside `caching`.

    Like any entry, it is deleted when the cache is full and it was used longest ago.
    """
    if (folder := _folder.get()) is None:
        return None
    path = folder / (digest(key) + _SUFFIX)
    folder.mkdir(parents=True, exist_ok=True)
    with suppress(OSError):  # A cache that is read-only still serves.
        path.touch()
    return path
