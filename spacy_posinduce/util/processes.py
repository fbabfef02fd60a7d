"""Running work in other processes, without ever waiting for one endlessly."""

import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import TypeVar

from .errors import InputError
from .garbage import collecting_seldom
from .parallel import count_jobs
from .progress import lowest_shown_level, show_progress

T = TypeVar("T")
R = TypeVar("R")

_LONGEST_COMMAND_MINUTES = 20


def process_map(function: Callable[[T], R], items: list[T], jobs: int) -> list[R]:
    """Apply `function` to each item in up to `jobs` processes, and list the results in order.

    The first failure stops all the tasks, and so does the death of a worker. Workers log to stderr,
    and only at the levels that the caller's logging shows.
    """
    jobs = min(count_jobs(jobs), len(items))
    if jobs <= 1:
        return list(map(function, items))
    from joblib import Parallel, delayed

    caller = os.getpid(), Path.cwd(), lowest_shown_level()
    tasks = (delayed(_work)(function, item, *caller) for item in items)
    try:
        parallel = Parallel(jobs, "loky", return_as="generator", batch_size=1, max_nbytes=None)
        with _ignoring_ctrl_c():
            results = parallel(tasks)
        return list(results)
    except BrokenExecutor:
        cause = "a worker process was killed, perhaps for lack of memory"
        raise InputError(f"{cause}; run again to resume, with fewer jobs if need be") from None


def run_python(module: list[str], folder: Path | None = None) -> subprocess.CompletedProcess[str]:
    """Run `python -m` with these arguments in `folder`, with no input, and capture its output."""
    try:
        return subprocess.run(
            [sys.executable, "-m", *module],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=60 * _LONGEST_COMMAND_MINUTES,
            check=False,
        )
    except subprocess.TimeoutExpired:
        name = " ".join(module[:2])
        raise InputError(f"`{name}` did not end in {_LONGEST_COMMAND_MINUTES} minutes") from None


@contextmanager
def _ignoring_ctrl_c() -> Iterator[None]:
    """Ignore Ctrl-C until the block ends, if this is the main thread.

    Workers that start meanwhile ignore it for good, so they stop with no traceback.
    """
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)


def _work(function: Callable[[T], R], item: T, parent: int, folder: Path, log_level: int) -> R:
    """Call `function(item)` in a worker, with the caller's working folder and log level.

    A worker is reused by later calls, so both are set for every task. It exits if `parent` dies.
    """
    _watch_parent(parent)
    show_progress(log_level)
    os.chdir(folder)
    with collecting_seldom():
        return function(item)


@cache
def _watch_parent(parent: int) -> None:
    """Start a thread, once in each worker, that ends the worker if its parent dies."""
    # Only on POSIX does an orphan get a new parent.
    if os.name == "posix" and os.getpid() != parent:
        threading.Thread(target=_exit_with, args=[parent], daemon=True).start()


def _exit_with(parent: int) -> None:
    """Wait until the parent process has died, and then end this one."""
    # An orphan would go on writing while the user resumes the workflow.
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)
