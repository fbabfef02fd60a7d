"""Work on a Dask cluster. A lost worker or scheduler costs time, never a result."""

import logging
import math
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Generic, TypeVar

from .errors import InputError
from .garbage import collecting_seldom
from .messages import collecting_warnings

R = TypeVar("R")

log = logging.getLogger(__name__)

_CONNECT_SECONDS = 15
# Most tasks take seconds, so a cluster that is silent for this long has no worker left.
_PATIENCE_SECONDS = 120
# A task that reads files may take one second longer for this many bytes, which is ample.
_BYTES_A_SECOND = 500
_SECONDS_BETWEEN_COUNTS = 1  # of the workers

Stamp = tuple[int, int] | None  # a file's size and time of change


@dataclass(frozen=True)
class Task(Generic[R]):
    """One piece of work, in two forms: for a Dask worker, and for the calling process."""

    there: Callable[[], R]  # runs on a worker
    here: Callable[[], R]  # gives the same result in this process, if the cluster fails
    files: Sequence[Path] = ()  # the files that it reads, as absolute paths


class Cluster:
    """A connection to a Dask cluster, which does the work locally once the cluster has failed."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._has_failed = False
        self._warned: set[str] = set()
        self._threads, self._counted = 0, -math.inf

    @property
    def threads(self) -> int:
        """The threads to share work among: those there now, and at least two, as more may join."""
        if not self._has_failed and time.monotonic() >= self._counted + _SECONDS_BETWEEN_COUNTS:
            with self._guarded():
                self._threads = sum(self._client.nthreads().values())
            self._counted = time.monotonic()
        return max(self._threads, 2)

    def run(self, tasks: Iterable[Task[R]], ahead: int = 2) -> Iterator[R]:
        """Run the tasks and yield their results in order, with `ahead` tasks queued per thread.

        After the first failure, the remaining tasks run in this process. An InputError is raised
        as it would be without a cluster.
        """
        under_way: deque[tuple[Task[R], Any]] = deque()
        for task in tasks:
            under_way.append((task, self._submit(task)))
            while len(under_way) >= ahead * self.threads:
                yield self._finish(*under_way.popleft())
        while under_way:
            yield self._finish(*under_way.popleft())

    def sees(self, paths: Sequence[Path]) -> bool:
        """Return whether a worker has these same files, judged by path, size and time of change."""
        paths = [path.absolute() for path in paths]
        return next(self.run([Task(partial(_stamps, paths), list)])) == _stamps(paths)

    @contextmanager
    def plugged_in(self, plugin: Any, name: str) -> Iterator[None]:
        """Register a plugin with every worker, even one that joins later, until the block ends."""
        with self._guarded():
            self._client.register_plugin(plugin, name=name)
        try:
            yield
        finally:
            with suppress(Exception):
                self._client.unregister_worker_plugin(name)

    def _submit(self, task: Task[R]) -> Any:
        """Send a task to the cluster and return its future, or None if the cluster has failed."""
        if not self._has_failed:
            work = partial(_on_worker, task.there, task.files, _stamps(task.files))
            # The text travels inside the task, so the scheduler can run it again if a worker dies.
            with self._guarded():
                return self._client.submit(work, pure=False)
        return None

    def _finish(self, task: Task[R], future: Any) -> R:
        """Return a task's result and log its new warnings. If the cluster failed, run it here."""
        if not self._has_failed:
            try:
                result, warnings = self._wait(future, sum(p.stat().st_size for p in task.files))
            except InputError as error:
                # Bad input fails here too. If it does not, the fault was the worker's.
                result = task.here()
                self._fail(error)
                return result
            except Exception as error:
                self._fail(error)
            else:
                for message in (m for m in warnings if m not in self._warned):
                    self._warned.add(message)
                    log.warning("%s", message)
                return result
        if future is not None:
            with suppress(Exception):
                future.cancel()
        return task.here()

    def _wait(self, future: Any, size: int) -> Any:
        """Wait for a future's result, allowing longer for a task that reads `size` bytes."""
        from distributed import TimeoutError as DaskTimeoutError

        for _ in range(1 + math.ceil(size / _BYTES_A_SECOND / _PATIENCE_SECONDS)):
            with suppress(DaskTimeoutError):
                return future.result(timeout=_PATIENCE_SECONDS)
            if not self._client.nthreads():
                break
        raise TimeoutError("no worker answers")

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        """Turn any exception in the block into a warning, and mark the cluster as failed.

        Dask's failures have no common class, and a worker's may be of any class.
        """
        try:
            yield
        except Exception as error:
            self._fail(error)

    def _fail(self, error: Exception) -> None:
        self._has_failed = True
        log.warning("The cluster at %s failed (%r); doing the rest here", self._address, error)


@contextmanager
def connect(address: str) -> Iterator[Cluster]:
    """Connect to the Dask scheduler at `address` until the block ends."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError('--scheduler needs Dask: install our "dask" extra') from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address} ({error})") from None
    with client:
        yield Cluster(client, address)


def _on_worker(
    work: Callable[[], R], files: Sequence[Path], stamps: list[Stamp]
) -> tuple[R, list[str]]:
    """Check that the files match the caller's stamps, and run `work`.

    Return its result and the warnings that it logged, since the user does not see a worker's log.
    """
    if _stamps(files) != stamps:
        raise OSError("a worker does not have the same files")
    with collecting_warnings() as warnings, collecting_seldom():
        return work(), [record.getMessage() for record in warnings]


def _stamps(paths: Sequence[Path]) -> list[Stamp]:
    """Return each file's size and time of change, or None if it is missing."""
    found = (path.stat() if path.is_file() else None for path in paths)
    return [status and (status.st_size, status.st_mtime_ns) for status in found]
