"""Hashes of files and settings, which show whether a stored result is still up to date."""

import hashlib
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from ..util.errors import InputError


def sha256(path: Path) -> str:
    """Return the SHA-256 of a file's content, or of all the files below a folder."""
    if not path.exists():
        raise InputError("no such file or folder", path)
    digest = hashlib.sha256()
    for file in sorted(p for p in path.rglob("*") if p.is_file()) if path.is_dir() else [path]:
        with file.open("rb") as stream:
            while block := stream.read(2**20):
                digest.update(block)
    return digest.hexdigest()


def fingerprint(files: Iterable[Path], *settings: object) -> str:
    """Return one hash of the files' contents and of the settings' `repr`, for a run's record."""
    return hashlib.sha256(repr([*map(sha256, files), *settings]).encode()).hexdigest()


def digest(values: Iterable[object]) -> str:
    """Return one hash of the values: a Path's content, an array's cells, or else the `repr`.

    Folders that `annotate` wrote store this hash, so it must stay the same between releases.
    """
    total = hashlib.sha256()
    for value in values:
        if isinstance(value, Path):
            total.update(bytes.fromhex(sha256(value)))
        else:
            data = value.tobytes() if isinstance(value, np.ndarray) else repr(value).encode()
            total.update(hashlib.sha256(data).digest())
    return total.hexdigest()
