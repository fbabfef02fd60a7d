"""`-` for standard input and output, by way of temporary files, since readers read twice."""

import logging
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ..util.errors import InputError

PIPE = Path("-")
STANDARD_INPUT = "standard input"  # the name of its copy
# These write a folder, or print as they go.
_OWN_OUTPUT = ("annotate", "train", "package")
# The others print a lexicon or a sheet as a table.
_NO_TABLE = ("count", "convert", "evaluate", "report")


def with_pipes(command: Callable[..., None]) -> Callable[..., None]:
    """Wrap a command so that `--text -` reads standard input and `-o -` prints the output."""

    @wraps(command)
    def piped(**options: Any) -> None:
        prints = options.get("output") == PIPE and command.__name__ not in _OWN_OUTPUT
        reads = PIPE in (options.get("text") or ())
        if not prints and not reads:
            return command(**options)
        with TemporaryDirectory() as scratch:
            name = "output" if command.__name__ in _NO_TABLE else "output.tsv"
            given, made = Path(scratch, STANDARD_INPUT), Path(scratch, name)
            if reads:
                with given.open("wb") as copy:
                    shutil.copyfileobj(sys.stdin.buffer, copy)
                options["text"] = [given if path == PIPE else path for path in options["text"]]
            if prints:
                options["output"] = made
            with _naming({given: STANDARD_INPUT, made: "standard output"}):
                command(**options)
            if prints:
                with made.open("rb") as file:
                    shutil.copyfileobj(file, sys.stdout.buffer)
        return None

    return piped


def refuse_pipe(output: Path) -> None:
    """Raise InputError if the output is `-`, for a command that writes a folder."""
    if output == PIPE:
        raise InputError("the output is a folder, so it cannot go to standard output")


@contextmanager
def _naming(names: dict[Path, str]) -> Iterator[None]:
    """Replace each of these paths by its name in the log and in errors, within the block."""

    def renamed(message: str) -> str:
        for path, name in names.items():
            message = message.replace(str(path), name)
        return message

    def rename_record(record: logging.LogRecord) -> bool:
        record.msg, record.args = renamed(record.getMessage()), ()
        return True

    handlers = list(logging.getLogger("spacy_posinduce").handlers)
    for handler in handlers:
        handler.addFilter(rename_record)
    try:
        yield
    except InputError as error:
        raise InputError(renamed(str(error))) from error
    finally:
        for handler in handlers:
            handler.removeFilter(rename_record)
