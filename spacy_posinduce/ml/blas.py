"""Running thinc's layers on numpy's BLAS."""

from collections.abc import Iterator
from contextlib import contextmanager

from thinc.api import use_ops

from ..util.parallel import using_jobs


@contextmanager
def use_numpy_blas() -> Iterator[None]:
    """Hold BLAS to one thread, and make the thinc layers that this thread builds use numpy's.

    That can be three times as fast as thinc's default.
    """
    with use_ops("numpy", use_blis=False), using_jobs(1):
        yield
