"""Compiling loops with numba, which is imported only when one of them is first needed."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property, update_wrapper
from typing import Any

import numpy as np

_is_interpreted = ContextVar("is_interpreted", default=False)


class Compiled:
    """A function that numba compiles at its first call. Compiled functions may call one another."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        update_wrapper(self, function)

    def __call__(self, *arguments: Any) -> Any:
        if not is_interpreted():
            return self._dispatcher(*arguments)
        with np.errstate(all="ignore"):  # Compiled code does not warn either.
            return self._function(*arguments)

    @cached_property
    def _dispatcher(self) -> Any:
        from numba import njit, typeof
        from numba.extending import typeof_impl

        # To a compiled caller, one of these is to look like numba's own function.
        typeof_impl.register(Compiled, lambda callee, _: typeof(callee._dispatcher))
        try:
            return njit(nogil=True, error_model="numpy", cache=True)(self._function)
        except RuntimeError:
            return njit(nogil=True, error_model="numpy")(self._function)


def compiled(function: Callable[..., Any]) -> Any:
    """Compile a function with numba, and cache the result on disk if there is a writable place.

    The compiled function releases the GIL, so that `thread_map` can run it in parallel.
    """
    return Compiled(function)


@contextmanager
def interpreted(is_brief: bool = True) -> Iterator[None]:
    """Run this thread's compiled functions as plain Python in the block, if its work `is_brief`.

    That spares the half second in which numba starts, and the far longer first compilation.
    """
    token = _is_interpreted.set(is_brief)
    try:
        yield
    finally:
        _is_interpreted.reset(token)


def is_interpreted() -> bool:
    return _is_interpreted.get()
