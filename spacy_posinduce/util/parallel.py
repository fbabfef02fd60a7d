"""Spreading work over threads in a way that cannot change its result."""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import TypeVar

from .errors import InputError
from .progress import counted_progress

T = TypeVar("T")
R = TypeVar("R")

_pool: ContextVar[tuple[ThreadPoolExecutor | None, int]] = ContextVar("pool", default=(None, 1))


def count_jobs(jobs: int) -> int:
    """The number asked for, or every core that this process may use for 0."""
    if jobs < 0:
        raise InputError(f"jobs must be 0 (all cores) or more, not {jobs}")
    if jobs:
        return jobs
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def using_jobs(jobs: int) -> Iterator[None]:
    """Let `thread_map` use this many threads.

    BLAS is held to one thread, since the order of its sums depends on how many it has.
    """
    import scipy.linalg  # noqa: F401  scipy has a BLAS of its own, limited only once loaded.
    from threadpoolctl import threadpool_limits

    jobs = count_jobs(jobs)
    with threadpool_limits(1), ThreadPoolExecutor(jobs) as pool:
        token = _pool.set((pool if jobs > 1 else None, jobs))
        try:
            yield
        finally:
            _pool.reset(token)
            pool.shutdown(cancel_futures=True)


def thread_map(function: Callable[[T], R], items: Iterable[T], work: str = "") -> list[R]:
    """`map` for work that releases the GIL. Inside a worker it is a plain loop.

    Given a name for the `work`, it shows its progress.
    """
    pool, items = _pool.get()[0], list(items)
    results = pool.map(function, items) if pool else map(function, items)
    return list(counted_progress(results, len(items), work) if work else results)


def read_ahead(items: Iterable[T]) -> Iterator[T]:
    """The same items, each made in another thread while the one before it is in use."""
    stream = ([item] for item in items)
    with ThreadPoolExecutor(1) as pool:
        coming = pool.submit(next, stream, None)
        while made := coming.result():
            coming = pool.submit(next, stream, None)
            yield made[0]


def thread_count() -> int:
    return _pool.get()[1]


def split_by_size(files: list[Path], workers: int) -> tuple[list[Path], list[Path]]:
    """The files to give whole to a worker, largest first, and those so long that all must share."""
    sizes = {path: path.stat().st_size for path in files}
    longest = sum(sizes.values()) / workers
    whole = sorted((path for path in files if sizes[path] <= longest), key=lambda p: -sizes[p])
    return whole, [path for path in files if sizes[path] > longest]


def slices(length: int, size: int) -> list[slice]:
    return [slice(start, min(start + size, length)) for start in range(0, length, size)]
