"""Running thinc's layers on numpy's BLAS."""

from collections.abc import Iterator
from contextlib import contextmanager

from thinc.api import NumpyOps, get_current_ops, set_current_ops

from ..util.parallel import using_jobs


@contextmanager
def use_numpy_blas() -> Iterator[None]:
    """One thread of numpy's BLAS, which can be three times as fast as thinc's default."""
    before = get_current_ops()
    set_current_ops(NumpyOps(use_blis=False))
    try:
        with using_jobs(1):
            yield
    finally:
        set_current_ops(before)
