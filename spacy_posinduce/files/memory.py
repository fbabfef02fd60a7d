"""Text that has no file, in a form that every reader takes."""

import io
import time
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from ..util.errors import InputError


class _MemoryFile(type(Path())):  # type: ignore[misc]  # Path cannot be subclassed before 3.12.
    """A path that is only a name for messages: opening it gives a new stream of `content`."""

    content: bytes
    created: int

    def open(self, mode: str = "rb") -> io.BufferedReader:
        return io.BufferedReader(io.BytesIO(self.content))

    def stat(self, **_: Any) -> SimpleNamespace:
        return SimpleNamespace(st_size=len(self.content), st_mtime_ns=self.created)

    def exists(self) -> bool:
        return True

    def is_file(self) -> bool:
        return True

    def is_dir(self) -> bool:
        return False


def in_memory(text: str | bytes, name: str = "the text") -> Path:
    """Return a path that readers open as a file holding `text`. Nothing is written to disk.

    Messages call it `name`. Readers take a path rather than one stream because they open their
    input several times: to tell its format, and then to read it.
    """
    file = _MemoryFile(name)
    try:
        file.content = text if isinstance(text, bytes) else text.encode()
        file.created = time.time_ns()
    except UnicodeEncodeError as error:
        line = error.object.count("\n", 0, error.start) + 1
        raise InputError("holds half of a surrogate pair", name, line) from None
    return file
