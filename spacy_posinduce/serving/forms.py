"""Reading a request's parameters: a query string, an urlencoded form or a multipart form.

Starlette's own reader takes bytes that are not UTF-8 for Latin-1, which would be a silent misread.
"""

from email.message import Message
from email.parser import BytesParser
from urllib.parse import parse_qsl

from ..util.errors import InputError

_MOST_FIELDS = 100
_URLENCODED, _MULTIPART = "application/x-www-form-urlencoded", "multipart/form-data"


def read_parameters(query: bytes, content_type: str, body: bytes) -> dict[str, str]:
    """Return the parameters of the query and the body, with those of the body winning."""
    kind = content_type.partition(";")[0].strip().lower()
    if body and kind not in ("", _URLENCODED, _MULTIPART):
        raise InputError(f"the body must be a form: {_URLENCODED} or {_MULTIPART}")
    try:
        found = _multipart(content_type, body) if kind == _MULTIPART else _urlencoded(body)
        return _urlencoded(query) | found
    except UnicodeError:
        raise InputError("the request is not valid UTF-8") from None


def _urlencoded(data: bytes) -> dict[str, str]:
    if data.count(b"&") >= _MOST_FIELDS:
        raise InputError(f"the form has over {_MOST_FIELDS} fields")
    return dict(parse_qsl(data.decode(), keep_blank_values=True, errors="strict"))


def _multipart(content_type: str, body: bytes) -> dict[str, str]:
    header = Message()
    header["Content-Type"] = content_type
    boundary = (header.get_boundary() or "").encode("latin-1")
    # A part with parts of its own is no field, and nesting them is slow to read.
    is_flat = b"\ncontent-type: multipart/" not in body.lower()
    if not boundary or not is_flat or body.count(b"--" + boundary) > _MOST_FIELDS:
        raise InputError(f"a multipart form needs a boundary, and at most {_MOST_FIELDS} fields")
    form = BytesParser().parsebytes(
        f"Content-Type: {content_type}\r\n\r\n".encode("latin-1") + body
    )
    parts = list(form.walk())[1:]
    names = [part.get_param("name", header="content-disposition") for part in parts]
    values = [part.get_payload(decode=True) for part in parts]
    if form.defects or not parts or None in names or None in values:
        raise InputError("the multipart form is malformed or cut short")
    return {str(name): value.decode() for name, value in zip(names, values, strict=True)}  # type: ignore[union-attr]
