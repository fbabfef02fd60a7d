"""Spreading work that holds the GIL over processes."""

import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing import active_children, current_process, get_context, parent_process
from multiprocessing.pool import AsyncResult, Pool
from types import ModuleType
from typing import Any, Generic, TypeVar

from .parallel import count_jobs, slices
from .progress import show_progress

T = TypeVar("T")
R = TypeVar("R")

_ITEMS_A_BATCH = 5000
# A process takes a second to start, which less work than this does not repay.
_LEAST_BATCHES = 6
# More would only wait for items.
_MOST_HELPERS = 4

_helper_function: Any = None


def process_map(function: Callable[[T], R], items: list[T], jobs: int) -> list[R]:
    """`map` for long tasks. The first failure stops them all."""
    jobs = min(count_jobs(jobs), len(items))
    if jobs <= 1:
        return list(map(function, items))
    with ProcessPoolExecutor(jobs, get_context("spawn"), initializer=_start_worker) as pool:
        try:
            return list(pool.map(function, items))
        except BaseException:
            for worker in active_children():
                worker.terminate()
            raise


class Backlog(Generic[T, R]):
    """Items that turn up while this process is busy, for `function` to take in batches.

    Helper processes work forwards through the batches. When the results are wanted, this process
    works backwards until it meets them, so it never waits for a helper or depends on one.
    """

    def __init__(self, function: Callable[[list[T]], R], jobs: int) -> None:
        self._function = function
        self._helpers = 0 if current_process().daemon else min(count_jobs(jobs) - 1, _MOST_HELPERS)
        self._batches: list[list[T]] = []
        self._sent: dict[int, AsyncResult] = {}
        self._pool: Pool | None = None

    def __enter__(self) -> "Backlog[T, R]":
        return self

    def __exit__(self, *_: object) -> None:
        if self._pool:
            self._pool.terminate()

    def add(self, items: list[T]) -> None:
        self._batches += [items[part] for part in slices(len(items), _ITEMS_A_BATCH)]
        if self._helpers and len(self._batches) >= _LEAST_BATCHES:
            self._pool = self._pool or self._start_helpers()
            for i in range(len(self._sent), len(self._batches)):
                self._sent[i] = self._pool.apply_async(_help, [self._batches[i]])

    def results(self) -> list[R]:
        return [self._result(i) for i in reversed(range(len(self._batches)))][::-1]

    def _result(self, i: int) -> R:
        sent = self._sent.get(i)
        if sent and sent.ready() and sent.successful():
            return sent.get()
        return self._function(self._batches[i])

    def _start_helpers(self) -> Pool:
        from srsly import pickle_dumps  # Unlike pickle's, it takes a caller's own functions.

        with _without_main():
            arguments = [pickle_dumps(self._function)]
            return get_context("spawn").Pool(self._helpers, _start_helper, arguments)


@contextmanager
def _without_main() -> Iterator[None]:
    """A spawned process would run the caller's script again, unless that has a `__main__` guard."""
    main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main


def _start_helper(function: bytes) -> None:
    global _helper_function
    _start_worker()
    _helper_function = pickle.loads(function)


def _help(batch: list[Any]) -> Any:
    return _helper_function(batch)


def _start_worker() -> None:
    show_progress()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    # An orphan would go on writing while the user resumes the workflow.
    if parent := parent_process():
        parent.join()
        os._exit(1)
