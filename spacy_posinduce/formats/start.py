"""What a format's recogniser is shown of a file."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..files.decoding import read_start
from ..files.workbooks import is_xlsx
from ..util.messages import warn_of_file


@dataclass
class Start:
    """A file whose format is to be told. `as_text` says that the user gave it as running text."""

    path: Path
    encoding: str | None = None
    as_text: bool = False

    @cached_property
    def lines(self) -> list[str]:
        """The file's first lines. A workbook has none, and as text it is refused."""
        is_workbook = not self.as_text and is_xlsx(self.path)
        return [] if is_workbook else read_start(self.path, self.encoding)


def warn_of_guess(path: Path, how: str) -> None:
    """Tell the user, once, that a file given as text was read as `how` and not as plain text."""
    warn_of_file(path, f"Read {path} as {how}. If it is plain text, give --plain")
