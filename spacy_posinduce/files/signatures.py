"""Formats that are not text, known by their first bytes so that the message can name them."""

import re
from pathlib import Path

from ..util.errors import InputError

_UNPACK, _EXPORT = "unpack it and give the files", "save it as plain text"
_SIGNATURES = {
    rb"PK\x03\x04": f"a zip archive or an office document; unpack it, or {_EXPORT}",
    rb"\xd0\xcf\x11\xe0": f"an old office document (.doc, .xls); {_EXPORT} or .xlsx",
    rb"%PDF-": f"a PDF document; {_EXPORT}",
    rb"(\xef\xbb\xbf)?\{\\rtf": f"an RTF document; {_EXPORT}",
    rb"PAR1[\x00-\x1f]": "a Parquet file; save its text column as JSON Lines or CSV",
    rb"ARROW1\x00": "an Arrow file; save its text column as JSON Lines or CSV",
    rb"SQLite format 3\x00": "an SQLite database; export the table as CSV",
    rb".{257}ustar(\x00| {2}\x00)": f"a tar archive; {_UNPACK}",
    rb"7z\xbc\xaf": f"a 7z archive; {_UNPACK}",
    rb"Rar!\x1a": f"a RAR archive; {_UNPACK}",
    rb"\x28\xb5\x2f\xfd": "compressed with Zstandard; unpack it first",
    rb"HFST\x00": "an HFST transducer; run `hfst-lookup` on your words and give its output",
    rb"LTTB\x00": "an Apertium transducer; run `lt-proc` on your text and give its output",
}


def refuse_other_formats(start: bytes, path: Path) -> None:
    """Raise InputError, with advice, if these first bytes are a PDF's, an archive's or the like."""
    for signature, what in _SIGNATURES.items():
        if re.match(signature, start, re.DOTALL):
            raise InputError(f"is {what}", path)
