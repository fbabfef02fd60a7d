"""Putting a command under the rule for outputs, before it does any work."""

import inspect
from collections.abc import Callable, Iterator
from dataclasses import is_dataclass
from functools import wraps
from pathlib import Path
from typing import Any

Command = Callable[..., None]


def writes(kind: str = "", ignoring: str = "") -> Callable[[Command], Command]:
    """Make a command claim its `output` file, and check its ending if the `kind` is given.

    Every path among its other arguments counts as an input, except the one named by `ignoring`.
    """

    def decorate(command: Command) -> Command:
        @wraps(command)
        def claiming(*arguments: Any, **options: Any) -> None:
            from ..files.outputs import claim
            from ..formats.registry import check_ending

            bound = inspect.signature(command).bind(*arguments, **options)
            bound.apply_defaults()
            given = bound.arguments | {ignoring: None}
            if (output := given.pop("output")) is None:
                return command(*arguments, **options)
            if kind:
                check_ending(output, kind)
            with claim(output, _paths(list(given.values()))):
                return command(*arguments, **options)

        return claiming

    return decorate


def _paths(value: Any) -> Iterator[Path]:
    """Yield the paths in an argument, which may be a list or a group of options."""
    if isinstance(value, Path):
        yield value
    elif isinstance(value, list) or is_dataclass(value):
        for each in value if isinstance(value, list) else vars(value).values():
            yield from _paths(each)
