"""Reading XML with its line numbers and comments, and writing it back."""

import re
from pathlib import Path
from xml.etree.ElementTree import Comment, Element, ProcessingInstruction, TreeBuilder, tostring
from xml.parsers import expat

from ..util.errors import InputError
from .decoding import read_as_saved

MAX_DEPTH = 100
_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
# XML cannot hold these, even as references.
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class XmlFile:
    """A tree, and the text before and after it. Prefixes of namespaces are parts of the names."""

    def __init__(self, root: Element) -> None:
        self.root, self.before, self.after, self.line_end = root, _DECLARATION, "\n", "\n"
        self.empty_end = " />"  # as the file has it, so that its other lines stay as they were
        self.lines: dict[Element, int] = {}

    @classmethod
    def read(cls, path: Path, encoding: str | None) -> "XmlFile":
        """Parse a file. Raise InputError if it is damaged, declares entities or nests too deep."""
        text = "".join(read_as_saved(path, encoding))
        file = _Reader(path).parse(text.removeprefix("\ufeff"))
        file.before = "\ufeff" * text.startswith("\ufeff") + file.before
        return file

    def to_bytes(self) -> bytes:
        """Write the file in UTF-8, with the line ends that it had."""
        before = re.sub(
            r"""(<\?xml[^>]*encoding=["'])(?!(?i:utf-8))[\w-]+""", r"\1UTF-8", self.before
        )
        tree = _FORBIDDEN.sub("\ufffd", tostring(self.root, "unicode")).replace("\r", "&#13;")
        tree = tree.replace('" />', f'"{self.empty_end}')
        return (before + tree.replace("\n", self.line_end) + self.after).encode()


def append(parent: Element, tag: str, text: str | None = None, /, **attributes: str) -> Element:
    """Add a last child, on a line of its own if the other children have theirs."""
    return insert(parent, len(parent), tag, text, **attributes)


def insert(
    parent: Element, place: int, tag: str, text: str | None = None, /, **attributes: str
) -> Element:
    """Add a child at this place, indented as the first child is."""
    child = Element(tag, attributes)
    child.text = text
    if len(parent) and not (parent.text or "").strip():
        child.tail = parent[place - 1].tail if place else parent.text
        if place:
            parent[place - 1].tail = parent.text
    parent.insert(place, child)
    return child


def root_name(lines: list[str]) -> str:
    """Return the name of the first element in a file's first lines, or "" if they are not XML."""
    top = re.sub(r"(?s)<!--.*?(-->|$)", "", "\n".join(lines[:200])).lstrip()
    found = re.search(r"<([\w:.-]+)", top) if top.startswith("<") else None
    return found[1] if found else ""


class _Reader:
    """Builds an XmlFile from expat's events, since ElementTree's own parser hides the lines."""

    def __init__(self, path: Path) -> None:
        self._path, self._depth, self._span = path, 0, [0, 0]
        self._lines: dict[Element, int] = {}
        self._builder = TreeBuilder(
            comment_factory=Comment,
            pi_factory=ProcessingInstruction,
            insert_comments=True,
            insert_pis=True,
        )
        parser = self._parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._builder.data
        parser.CommentHandler = self._builder.comment
        parser.ProcessingInstructionHandler = self._builder.pi
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse_entity

    def parse(self, text: str) -> XmlFile:
        data = text.lstrip().encode()
        self._skipped = text[: len(text) - len(text.lstrip())].count("\n")
        try:
            self._parser.Parse(data, True)
        except expat.ExpatError as error:
            cause = f"is cut short, or is not well-formed XML ({expat.ErrorString(error.code)})"
            raise InputError(cause, self._path, error.lineno + self._skipped) from None
        file = XmlFile(self._builder.close())
        file.lines, file.line_end = self._lines, "\r\n" if b"\r\n" in data else "\n"
        file.empty_end = "/>" if b'"/>' in data else " />"
        file.before = data[: self._span[0]].decode()
        file.after = data[self._span[1] :].partition(b">")[2].decode()
        return file

    def _line(self) -> int:
        return self._parser.CurrentLineNumber + self._skipped

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if not self._depth:
            self._span[0] = self._parser.CurrentByteIndex
        self._depth += 1
        if self._depth > MAX_DEPTH:
            cause = f"its elements are nested over {MAX_DEPTH} deep, which is the limit"
            raise InputError(cause, self._path, self._line())
        self._lines[self._builder.start(tag, attributes)] = self._line()

    def _end(self, tag: str) -> None:
        self._depth -= 1
        self._span[1] = self._parser.CurrentByteIndex
        self._builder.end(tag)

    def _refuse_entity(self, *_: object) -> None:
        cause = "declares or uses XML entities of its own, which are never read"
        raise InputError(cause, self._path, self._line())
