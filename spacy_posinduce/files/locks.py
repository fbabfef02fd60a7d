"""Locks that the system holds for a process, so that none outlives a run that is killed."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

if sys.platform == "win32":
    import msvcrt
else:
    import fcntl


@contextmanager
def locked(path: Path, wait: bool = False) -> Iterator[None]:
    """Hold a lock file for the block. If another has it, wait or raise BlockingIOError."""
    while True:
        with path.open("a") as file:
            _lock(file.fileno(), wait)
            # The last holder may have deleted the file since we opened it.
            if os.fstat(file.fileno()).st_nlink:
                try:
                    yield
                    return
                finally:
                    if sys.platform == "win32":
                        file.close()  # Windows deletes no file that anyone has open.
                    with suppress(OSError):
                        path.unlink()


def _lock(descriptor: int, wait: bool) -> None:
    """Take the lock on an open file. On a file system that has no locks, go on without one."""
    try:
        if sys.platform == "win32":
            msvcrt.locking(descriptor, msvcrt.LK_LOCK if wait else msvcrt.LK_NBLCK, 1)
        else:
            fcntl.flock(descriptor, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
    except OSError as error:
        if isinstance(error, BlockingIOError | PermissionError):
            raise BlockingIOError from None
