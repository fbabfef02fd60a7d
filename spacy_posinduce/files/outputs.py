"""The rule for every output: we replace only what we wrote and nobody has touched since.

We know our own files by a seal: the fraction of a second in the modification time is a checksum of
the name and content. That needs no record anywhere, and holds for any format. Whatever breaks a
seal, be it an edit, a copy or a disk with a coarse clock, only makes us keep the file.
"""

import logging
import os
import re
import shutil
import stat
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from pathlib import Path

from ..util.errors import InputError
from ..util.messages import some
from .digests import sha256
from .locks import locked
from .names import fitted

log = logging.getLogger(__name__)

_SECOND, _TICK = 10**9, 100  # in nanoseconds; Windows keeps no finer time
_KEPT = "Kept %s as %s, since it may hold your work"
_jobs: dict[Path, str] = {}  # of the outputs that this process has claimed


@contextmanager
def claim(
    output: Path, inputs: Iterable[Path] = (), is_folder: bool = False, job: str = ""
) -> Iterator[None]:
    """Check an output before any long work, and keep other runs out of it until the block ends.

    Name a `job` if the file will hold a person's work. Only the same job may then replace it.
    """
    check_output(output, inputs, is_folder)
    with ExitStack() as stack:
        try:
            stack.enter_context(locked(_lock_file(place := output.resolve(), ".lock")))
        except BlockingIOError:
            raise InputError("another run is writing this; wait for it to end", output) from None
        except OSError as error:
            raise InputError(f"cannot be written ({error.strerror})", output) from None
        _jobs[place] = job
        stack.callback(_jobs.pop, place, "")
        yield


def check_output(output: Path, inputs: Iterable[Path], is_folder: bool = False) -> None:
    """Raise InputError if the output is of the wrong kind, or is, holds or lies in an input."""
    if output.exists() and not (output.is_dir() if is_folder else output.is_file()):
        found = "folder" if output.is_dir() else "file" if output.is_file() else "pipe or device"
        raise InputError(
            f"the output is a {found}; name a {'folder' if is_folder else 'file'}", output
        )
    if output.is_dir() and not os.access(output, os.W_OK):
        raise InputError("cannot be written (it is read-only)", output)
    for source in filter(Path.exists, inputs):
        if source.resolve() in output.resolve().parents:
            raise InputError(f"the output lies in the input folder {source}", output)
        if output.exists() and source.samefile(output):
            raise InputError("the output is also an input; choose another name", output)
        if output.resolve() in source.resolve().parents:
            raise InputError(f"the input {source} lies in the output; choose another name", output)


def place_file(draft: Path, path: Path) -> None:
    """Move a finished file to `path`. If a person's file is there, give that a new name first."""
    _seal(draft, label := _jobs.get(path, "") + path.name)
    with locked(_lock_file(path, ".moving"), wait=True):
        is_ours = any(_is_sealed(path, name) for name in {label, path.name})
        if path.is_file() and not is_ours and not _is_spare(path, draft):
            kept = next(k for k in _kept_names(path) if not k.exists() or _is_spare(path, k))
            log.warning(_KEPT, path, path.replace(kept))
        draft.replace(path)


def place_folder(draft: Path, folder: Path) -> None:
    """Move a finished folder's files into `folder`, in place of those that we last put there.

    A person's files stay where they are. Those in the way go to a new folder beside it.
    """
    # A part's label has a slash, so that a file of ours that a person puts here is no part.
    for part in (parts := _files_below(draft)):
        _seal(draft / part, f"/{part}")
    with locked(_lock_file(folder, ".moving"), wait=True):
        if not folder.exists():
            draft.rename(folder)
            return
        # All the old go before any of the new come, so that the two never make one pipeline.
        for part in _files_below(folder):
            if _is_sealed(folder / part, f"/{part}"):
                (folder / part).unlink()
                if part.parent.name and not any((folder / part.parent).iterdir()):
                    (folder / part.parent).rmdir()
        _keep_parts(folder, draft)
        for part in parts:
            (folder / part).parent.mkdir(parents=True, exist_ok=True)
            (draft / part).replace(folder / part)


def is_plain(path: Path) -> bool:
    """Return whether a path is a file that is neither a link nor marked read-only."""
    return path.is_file() and not path.is_symlink() and bool(path.stat().st_mode & stat.S_IWUSR)


def _keep_parts(folder: Path, draft: Path) -> None:
    """Move whatever stands in the draft's way to one new folder, unless all of it is spare."""
    taken = [path.relative_to(folder) for path in _in_the_way(folder, draft)]
    if not all(_is_spare(folder / part, draft / part) for part in taken):
        kept = next(k for k in _kept_names(_home(folder) / folder.name) if not os.path.lexists(k))
        for part in taken:
            (kept / part).parent.mkdir(parents=True, exist_ok=True)
            shutil.move(folder / part, kept / part)
        log.warning(_KEPT, f"{some(list(map(str, taken)))} in {folder}", kept)


def _in_the_way(old: Path, new: Path) -> list[Path]:
    """List what stands at or below `old` in a place that `new` needs. No link is followed."""
    if old.is_dir() and new.is_dir() and not old.is_symlink():
        return [p for part in sorted(new.iterdir()) for p in _in_the_way(old / part.name, part)]
    return [old] if os.path.lexists(old) else []


def _is_spare(path: Path, other: Path) -> bool:
    """Return whether a plain file is empty or holds just what `other` does."""
    return is_plain(path) and (not path.stat().st_size or sha256(path) == sha256(other))


def _seal(path: Path, label: str) -> None:
    """Set a file's modification time back by under a second, so that it ends in the checksum."""
    with suppress(OSError):
        now = path.stat().st_mtime_ns
        os.utime(path, ns=(now, now - (now - _checksum(path, label)) % _SECOND))


def _is_sealed(path: Path, label: str) -> bool:
    """Return whether a plain file is just as it was when it was sealed with this label."""
    with suppress(OSError):
        return is_plain(path) and path.stat().st_mtime_ns % _SECOND == _checksum(path, label)
    return False


def _checksum(path: Path, label: str) -> int:
    return zlib.crc32(os.fsencode(label + sha256(path))) * _TICK % _SECOND


def _kept_names(path: Path) -> Iterator[Path]:
    """Yield `a.kept-1.tsv.gz`, `a.kept-2.tsv.gz` and so on for `a.tsv.gz`."""
    stem, ending = re.split(r"(?=(?:\.\w+(?:\.gz|\.bz2|\.xz)?)?$)", path.name, maxsplit=1)
    return (path.with_name(fitted(stem, f".kept-{n}{ending}")) for n in count(1))


def _files_below(folder: Path) -> list[Path]:
    """List the files below a folder, relative to it. No link to a folder is followed."""
    return [Path(top, n).relative_to(folder) for top, _, names in os.walk(folder) for n in names]


def _home(path: Path) -> Path:
    """Return the folder for what we put beside an output. A mount point has to hold that itself."""
    is_alone = path.is_dir() and (os.path.ismount(path) or not os.access(path.parent, os.W_OK))
    return path if is_alone else path.parent


def _lock_file(path: Path, ending: str) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    return _home(path) / fitted(f".{path.name}", f".posinduce{ending}")
