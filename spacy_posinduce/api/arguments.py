"""Checking the arguments of the public functions before any work is done."""

import os
from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from ..util.errors import InputError

AnyPath = str | PathLike[str]
Paths = AnyPath | Iterable[AnyPath]


def check_types(expected: Any, **arguments: object) -> None:
    """Raise a TypeError that names the first argument that is not of the expected type."""
    for name, value in arguments.items():
        if not isinstance(value, expected) or (isinstance(value, bool) and expected is int):
            wanted = getattr(expected, "__name__", expected)
            raise TypeError(f"{name} must be {wanted}, not {type(value).__name__}")


def check_counts(least: int, **arguments: int) -> None:
    """Check that each argument is a whole number, and `least` or more."""
    check_types(int, **arguments)
    for name, value in arguments.items():
        if value < least:
            raise InputError(f"{name} must be {least} or more, not {value}")


def as_path(name: str, given: object, must_exist: bool = True) -> Path:
    """Convert the argument called `name` to a Path, and check that it exists."""
    if not isinstance(given, str | PathLike):
        raise TypeError(f"{name} must be a path, as a str or a Path, not {type(given).__name__}")
    path = Path(given)
    # Unlike `Path.exists`, this does not raise on a whole text that was given for a name.
    if must_exist and not os.path.exists(given):  # noqa: PTH110
        raise InputError("no such file or folder", str(given)[:200] or "''")
    return path


def as_paths(name: str, given: object, must_exist: bool = True) -> list[Path]:
    """Convert one path, several or None to a list, checking each as `as_path` does."""
    if given is None:
        return []
    is_several = isinstance(given, Iterable) and not isinstance(given, str | bytes | Mapping)
    return [as_path(name, each, must_exist) for each in (given if is_several else [given])]  # type: ignore[attr-defined]
