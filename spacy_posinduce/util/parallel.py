"""Spreading work over threads in a way that cannot change its result."""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from threading import Lock
from typing import Any, TypeVar

from .errors import InputError
from .progress import counted_progress

T = TypeVar("T")
R = TypeVar("R")

_pool: ContextVar[tuple[ThreadPoolExecutor | None, int]] = ContextVar("pool", default=(None, 1))
_limits_lock, _saved_blas = Lock(), list[Any]()


def count_jobs(jobs: int) -> int:
    """Return `jobs`, or for 0 the number of cores that this process may use."""
    if jobs < 0:
        raise InputError(f"jobs must be 0 (all cores) or more, not {jobs}")
    if jobs:
        return jobs
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def _single_threaded_libraries() -> Iterator[None]:
    """Hold BLAS and OpenMP to one thread until the block ends. Threads may overlap in it.

    OpenMP has a limit for each thread, and BLAS one for the whole process. So BLAS's saved limits
    share a stack, and only the last thread to leave finds the original one there.
    """
    import scipy.linalg  # noqa: F401  scipy has a BLAS of its own, limited only once loaded.
    from threadpoolctl import ThreadpoolController

    select = ThreadpoolController().select
    openmp, blas, nothing = select(user_api="openmp"), select(user_api="blas"), select(user_api=[])
    # threadpoolctl 3.8 lets the thread that set OpenBLAS's limit own it, and ignores all others,
    # until a `with` ends in that thread. The empty `with` gives it up and changes no limit.
    with _limits_lock, nothing.limit():
        saved_openmp = openmp.limit(limits=1)
        _saved_blas.append(blas.limit(limits=1))
    try:
        yield
    finally:
        with _limits_lock, nothing.limit():
            _saved_blas.pop().restore_original_limits()
            saved_openmp.restore_original_limits()


@contextmanager
def using_jobs(jobs: int) -> Iterator[None]:
    """Let `thread_map` use `jobs` threads until the block ends; 0 means all cores.

    BLAS is held to one thread meanwhile, since the order of its sums depends on how many it has.
    """
    jobs = count_jobs(jobs)
    with _single_threaded_libraries(), ThreadPoolExecutor(jobs) as pool:
        token = _pool.set((pool if jobs > 1 else None, jobs))
        try:
            yield
        finally:
            _pool.reset(token)
            pool.shutdown(cancel_futures=True)


def thread_map(function: Callable[[T], R], items: Iterable[T], work: str = "") -> list[R]:
    """Apply `function` to each item on the threads of `using_jobs`, and list the results in order.

    It gains only if the function releases the GIL. Outside `using_jobs`, or inside one of its
    threads, it is a plain loop. If `work` is given, progress is logged under that name.
    """
    pool, items = _pool.get()[0], list(items)
    results = pool.map(function, items) if pool else map(function, items)
    return list(counted_progress(results, len(items), work) if work else results)


def read_ahead(items: Iterable[T]) -> Iterator[T]:
    """Yield the items, while another thread fetches the next one."""
    stream = ([item] for item in items)
    with ThreadPoolExecutor(1) as pool:
        coming = pool.submit(next, stream, None)
        while made := coming.result():
            coming = pool.submit(next, stream, None)
            yield made[0]


def thread_count() -> int:
    """Return the number of threads that `thread_map` would use here."""
    return _pool.get()[1]


def split_by_size(files: list[Path], workers: int) -> tuple[list[Path], list[Path]]:
    """Divide files into those that one worker can take whole, and those that all must share.

    A file must be shared if it is over one worker's part of the total size. The whole files come
    largest first.
    """
    sizes = {path: path.stat().st_size for path in files}
    longest = sum(sizes.values()) / workers
    whole = sorted((path for path in files if sizes[path] <= longest), key=lambda p: -sizes[p])
    return whole, [path for path in files if sizes[path] > longest]


def slices(length: int, size: int) -> list[slice]:
    """Return consecutive slices of at most `size` items that together cover `length` items."""
    return [slice(start, min(start + size, length)) for start in range(0, length, size)]
