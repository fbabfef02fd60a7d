"""Running Python's garbage collector less often: among millions of words, it takes seconds."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_OBJECTS_BETWEEN_COLLECTIONS = 100_000  # by default 700


@contextmanager
def collecting_seldom() -> Iterator[None]:
    """Make the garbage collector run less often until the block ends."""
    before = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        yield
    finally:
        gc.set_threshold(*before)
