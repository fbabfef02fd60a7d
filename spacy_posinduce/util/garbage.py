"""Running Python's garbage collector less often: among millions of words, it takes seconds."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock

_OBJECTS_BETWEEN_COLLECTIONS = 100_000  # by default 700
_lock, _saved_thresholds = Lock(), list[tuple[int, int, int]]()


@contextmanager
def collecting_seldom() -> Iterator[None]:
    """Make the garbage collector run less often until the block ends. Threads may overlap in it.

    The saved thresholds share a stack, so only the last thread to leave restores the original one.
    """
    with _lock:
        _saved_thresholds.append(gc.get_threshold())
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        yield
    finally:
        with _lock:
            gc.set_threshold(*_saved_thresholds.pop())
