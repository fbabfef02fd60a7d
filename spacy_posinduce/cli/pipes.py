"""`-` for standard input and output. Both pass through a file, since readers read twice."""

import shutil
import sys
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ..util.errors import InputError

PIPE = Path("-")
STANDARD_INPUT = "standard input"  # the name of its copy
# These write a folder, or print as they go.
_OWN_OUTPUT = ("annotate", "train", "package")


def with_pipes(command: Callable[..., None]) -> Callable[..., None]:
    @wraps(command)
    def piped(**options: Any) -> None:
        prints = options.get("output") == PIPE and command.__name__ not in _OWN_OUTPUT
        reads = PIPE in (options.get("text") or ())
        if not prints and not reads:
            return command(**options)
        with TemporaryDirectory() as scratch:
            if reads:
                options["text"] = _with_input(options["text"], Path(scratch, STANDARD_INPUT))
            if prints:
                # So that a lexicon or a sheet comes as a table.
                options["output"] = Path(scratch, "standard output.tsv")
            command(**options)
            if prints:
                with options["output"].open("rb") as file:
                    shutil.copyfileobj(file, sys.stdout.buffer)
        return None

    return piped


def refuse_pipe(output: Path) -> None:
    if output == PIPE:
        raise InputError("the output is a folder, so it cannot go to standard output")


def _with_input(paths: list[Path], copy: Path) -> list[Path]:
    with copy.open("wb") as file:
        shutil.copyfileobj(sys.stdin.buffer, file)
    return [copy if path == PIPE else path for path in paths]
