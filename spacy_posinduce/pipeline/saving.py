"""spaCy's four methods of saving, for whatever is stored as one native file."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import TypeVar

from ..files.atomic import write_bytes

Saved = TypeVar("Saved", bound="NativeSaving")


class NativeSaving:
    """A subclass gives `to_bytes` and `_load`."""

    # A component is given a folder to save in. A tokenizer is given the file's own path.
    _file_name = ""

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        raise NotImplementedError

    def _load(self, source: Path | bytes) -> None:
        raise NotImplementedError

    def from_bytes(self: Saved, bytes_data: bytes, *, exclude: Iterable[str] = ()) -> Saved:
        self._load(bytes_data)
        return self

    def to_disk(self, path: str | PathLike[str], *, exclude: Iterable[str] = ()) -> None:
        write_bytes(Path(path, self._file_name), self.to_bytes())

    def from_disk(self: Saved, path: str | PathLike[str], *, exclude: Iterable[str] = ()) -> Saved:
        self._load(Path(path, self._file_name))
        return self
