"""The text within HTML, WikiExtractor's output and subtitles."""

import html
import re
from collections.abc import Iterable, Iterator
from html.parser import HTMLParser

from ...util.spelling import normalize
from ..start import Start

# A linguist writes <p> for a letter and <laugh> for a noise, but does not close them.
_HTML = re.compile(r"(?is)<(!doctype html|html|head|body)[\s>]|<(p|div|h1)([\s>].*</\2>|\s+\w+=)")
_PROLOGUE = re.compile(r"(\s+|<\?xml[^>]*>|<!--.*?-->)*", re.DOTALL)
_XML = re.compile(
    r"<!DOCTYPE|<(?!s>)([A-Za-z][\w:.-]*)( [\w:]+=[\"']|>.*</\1>|>\s*<.*</\w)", re.DOTALL
)
_WIKI_LINE = re.compile(r"<doc id=.*>|</doc>")
_TIMESTAMP = re.compile(r"[\d:]+:\d\d[,.]\d+ *--> *[\d:]+:\d\d[,.]\d+.*")
_SUBTITLE_STYLE = re.compile(r"</?[a-z\d][^<>]*>|\{\\[^{}]*\}")
_HIDDEN = ("script", "style", "template", "svg")
_INLINE = re.compile(r"[abiqsu]|abbr|bd[io]|cite|code|em|font|mark|small|span|strong|su[bp]|wbr")


def is_wiki(start: Start) -> bool:
    return "".join(start.lines[:5]).lstrip().startswith("<doc id=")


def is_html(start: Start) -> bool:
    return bool(_HTML.match(_after_prologue(start)))


def is_xml(start: Start) -> bool:
    is_declared = "".join(start.lines[:5]).lstrip().startswith("<?xml")
    return is_declared or bool(_XML.match(_after_prologue(start)))


def is_subtitles(start: Start) -> bool:
    lines = [line.strip() for line in start.lines[:20] if line.strip()]
    return "".join(lines).startswith("WEBVTT") or any(map(_TIMESTAMP.fullmatch, lines[:3]))


def wiki_text(lines: Iterable[str], start: Start) -> Iterator[tuple[str, str]]:
    """Yield an empty ID and the unescaped text for each line, with the `<doc>` lines left blank."""
    for line in lines:
        yield "", "" if _WIKI_LINE.fullmatch(line.strip()) else normalize(html.unescape(line))


def subtitle_text(lines: Iterable[str], start: Start) -> Iterator[tuple[str, str]]:
    """Yield an empty ID and the text for each cue: the lines from a timestamp to a blank one."""
    cue: list[str] | None = None
    for line in map(str.strip, lines):
        is_timestamp = _TIMESTAMP.fullmatch(line)
        if line and not is_timestamp:
            if cue is not None:
                cue.append(normalize(html.unescape(_SUBTITLE_STYLE.sub("", line))))
            continue
        if cue:
            # With no blank line between cues, the last line was the next one's number.
            yield "", " ".join(cue[:-1] if is_timestamp and cue[-1].isdecimal() else cue)
        cue = [] if is_timestamp or cue == [] else None
    yield "", " ".join(cue or ())


def html_text(lines: Iterable[str], start: Start) -> Iterator[tuple[str, str]]:
    """Yield an empty ID and the text for each block of HTML, without scripts and styles."""
    parser = _Paragraphs()
    for line in lines:
        parser.feed(line + "\n")
        yield from parser.finished
        parser.finished.clear()
    parser.close()
    parser.end_paragraph()
    yield from parser.finished


class _Paragraphs(HTMLParser):
    """An HTML parser that appends each block's visible text to `finished`."""

    def __init__(self) -> None:
        super().__init__()
        self.finished: list[tuple[str, str]] = []
        self._pieces: list[str] = []
        self._hidden_by = ""

    def handle_starttag(self, tag: str, attrs: object) -> None:
        if tag in _HIDDEN:
            self._hidden_by = self._hidden_by or tag
        elif not _INLINE.fullmatch(tag):
            self.end_paragraph()

    def handle_endtag(self, tag: str) -> None:
        if tag == self._hidden_by:
            self._hidden_by = ""
        elif not _INLINE.fullmatch(tag):
            self.end_paragraph()

    def handle_data(self, data: str) -> None:
        if not self._hidden_by:
            self._pieces.append(data)

    def end_paragraph(self) -> None:
        """Add the text gathered since the last block to `finished`, unless it is blank."""
        if words := "".join(self._pieces).split():
            self.finished.append(("", normalize(" ".join(words))))
        self._pieces.clear()


def _after_prologue(start: Start) -> str:
    """Return the start of a file without its leading XML declaration, comments and white space."""
    return _PROLOGUE.sub("", "\n".join(start.lines[:100])[:10_000], count=1)
