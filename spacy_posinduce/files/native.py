"""The native container: a zip of one JSON header, string lists and numpy arrays. No pickle."""

import io
import json
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from ..util.errors import MAX_UNPACKED_BYTES, InputError
from .decoding import check_file

VERSIONS = {
    **{"lexicon": 4, "counts": 4, "tokenizer": 3, "lemmas": 2},
    **{"encoder": 1, "glosser": 1, "cache": 1},
}
_HEADER = "posinduce.json"

Parts = dict[str, Any]


def is_native(path: Path) -> bool:
    """Return whether a file is one of our own zip containers, such as a lexicon or counts."""
    # The header is the first member, so its name shows even in a file that is cut short.
    check_file(path)
    with path.open("rb") as file:
        start = file.read(30 + len(_HEADER))
    return start.startswith(b"PK\x03\x04") and _HEADER.encode().startswith(start[30:])


def stored_format(path: Path) -> str:
    """Return the kind in a native file's header, such as `counts`; empty if it is unreadable."""
    try:
        with zipfile.ZipFile(path) as archive:
            return json.loads(archive.read(_HEADER))["format"]
    except (zipfile.BadZipFile, LookupError, ValueError, TypeError):
        return ""


def pack(kind: str, parts: Mapping[str, np.ndarray | list[str]]) -> bytes:
    """Return the bytes of a native file of this kind, holding the named arrays and string lists."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        header = json.dumps({"format": kind, "version": VERSIONS[kind]})
        # A bare ZipInfo has a fixed date, so equal content gives equal bytes.
        archive.writestr(zipfile.ZipInfo(_HEADER), header)
        for name, part in parts.items():
            if isinstance(part, list):
                text = json.dumps(part, ensure_ascii=False, separators=(",", ":"))
                archive.writestr(zipfile.ZipInfo(f"{name}.json"), text)
            else:
                with archive.open(zipfile.ZipInfo(f"{name}.npy"), "w", force_zip64=True) as file:
                    np.lib.format.write_array(file, part, allow_pickle=False)
    return buffer.getvalue()


@contextmanager
def unpack(kind: str, source: Path | bytes) -> Iterator[Parts]:
    """Open a native file of this kind, and yield a dict of its parts by name.

    An error in the caller's `with` block, such as a missing part or a failed `require`, also
    becomes an InputError that calls the file damaged.
    """
    path = source if isinstance(source, Path) else f"the stored {kind}"
    try:
        with zipfile.ZipFile(source if isinstance(source, Path) else io.BytesIO(source)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(f"unpacks to over {MAX_UNPACKED_BYTES >> 30} GiB", path)
            _check_header(json.loads(archive.read(_HEADER)), kind, path)
            names = [name for name in archive.namelist() if name != _HEADER]
            yield {name.rpartition(".")[0]: _read_part(archive, name) for name in names}
    except InputError:
        raise
    except (
        *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, MemoryError),
        *(LookupError, ValueError, TypeError, AttributeError),
    ) as error:
        raise InputError(f"the file is damaged or cut short ({error})", path) from None


def require(condition: Any, what: str) -> None:
    """Raise ValueError unless the condition holds. Inside `unpack`, that reports a damaged file."""
    if not condition:
        raise ValueError(f"inconsistent {what}")


def _check_header(header: dict[str, Any], kind: str, path: Path | str) -> None:
    """Raise InputError if the header names another kind of file, or a newer version than ours."""
    if header["format"] != kind:
        raise InputError(f"this is a {header['format']} file, not a {kind} file", path)
    if header["version"] > VERSIONS[kind]:
        cause = f"was written by a newer spacy_posinduce (format version {header['version']})"
        raise InputError(f"{cause}; upgrade to read it", path)


def _read_part(archive: zipfile.ZipFile, name: str) -> np.ndarray | list[str]:
    """Read one member of the zip as an array or a list of strings."""
    data = archive.read(name)
    if name.endswith(".npy"):
        return np.lib.format.read_array(io.BytesIO(data), allow_pickle=False)
    strings = json.loads(data)
    require(isinstance(strings, list) and set(map(type, strings)) <= {str}, name)
    return strings
