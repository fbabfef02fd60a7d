"""Finding text files, and streaming each kind as running text or as sentences of words."""

import logging
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from ...files.decoding import open_bytes, plain_suffix, read_blocks, read_lines, read_start
from ...files.json_lines import parse_json_line, read_json_lines, refuse_json_document
from ...files.native import is_native
from ...util.errors import InputError
from ...util.spelling import normalize
from ..annotated.conllu import is_conllu, read_conllu
from ..annotated.layouts import layout_of_lines
from ..annotated.tagged import read_as_written
from ..notation import UD_TAGS
from . import markup
from .text_column import find_text_column
from .wrapping import paragraphs, wrapped_width

log = logging.getLogger(__name__)

_NUMBERED = re.compile(r"^\d+\t", re.MULTILINE)
_NOT_TEXT = re.compile(r"\.|(README|LICEN[CS]E)(\.\w+)?$")
_BLOCK_CHARACTERS = 2**20
_FEW_PARTS = 10
_MARKUP = (
    ("WikiExtractor's output", markup.is_wiki, markup.wiki_text),
    ("HTML", markup.is_html, markup.html_text),
    ("subtitles", markup.is_subtitles, markup.subtitle_text),
)


def list_files(paths: Iterable[Path]) -> list[Path]:
    """The paths, with each folder replaced by the files below it but for hidden ones and notes."""
    files = []
    for path in paths:
        below = sorted(filter(Path.is_file, path.rglob("*"))) if path.is_dir() else [path]
        shown = [f for f in below if not any(map(_NOT_TEXT.match, f.relative_to(path).parts))]
        if not shown:
            raise InputError("the folder holds no file", path)
        files += shown
    return files


def kind_of(path: Path, encoding: str | None = None) -> str:
    """`counts`, `words` (already tokenised) or `text`."""
    if is_native(path):
        return "counts"
    if plain_suffix(path) == ".spacy" or is_conllu(path, encoding):
        return "words"
    start = read_start(path, encoding)
    return "words" if layout_of_lines(start, path) and not _may_be_prose(start) else "text"


def read_word_lists(path: Path, encoding: str | None = None) -> Iterator[list[str]]:
    if plain_suffix(path) == ".spacy":
        return _read_docbin(path)
    if is_conllu(path, encoding):
        sentences = read_conllu(path, encoding)
    else:
        log.info("Reading %s as tagged text, for its words alone", path)
        sentences = read_as_written(path, encoding)
    return ([token.form for token in sentence] for sentence in sentences)


def read_running_text(path: Path, encoding: str | None = None) -> Iterator[str]:
    """Blocks of text that end at a line end or, on a very long line, at a space."""
    start = read_start(path, encoding)
    if (lines := _lines_within(start, path, encoding)) is not None:
        return _join(lines)
    if _is_numbered(start):
        log.info("Reading %s without the number at the start of each line", path)
        return (_NUMBERED.sub("", block) for block in read_blocks(path, encoding))
    if width := wrapped_width(start):
        log.info("Reading %s as wrapped at about %d letters, and joining its lines", path, width)
        return _join(paragraphs(read_lines(path, encoding), width))
    return read_blocks(path, encoding)


def _may_be_prose(start: list[str]) -> bool:
    """So few words, as in "Vitamin C" or "TCP/IP", are tagged only if by UD's own names."""
    parts = re.findall(r"[^\s/|_,;]+", "\n".join(start))
    return len(parts) < _FEW_PARTS and sum(part in UD_TAGS for part in parts) < 2


def _lines_within(start: list[str], path: Path, encoding: str | None) -> Iterator[str] | None:
    """The lines of text within a file that is not plain text. None if it is."""
    first = next(filter(str.strip, start), "")
    is_record = first.lstrip().startswith("{") and isinstance(parse_json_line(first), dict)
    is_long_record = len(start) == 1 and first.startswith('{"')  # perhaps cut short here
    if is_record or is_long_record or plain_suffix(path) in (".jsonl", ".ndjson"):
        return (_text_of_record(r, path, line) for line, r in read_json_lines(path, encoding))
    for name, is_format, text_of in _MARKUP:
        if is_format(start):
            log.info("Reading %s as %s", path, name)
            return text_of(read_lines(path, encoding))
    if markup.is_xml(start):
        raise InputError("is XML; save its text as plain text, a paragraph a line", path)
    refuse_json_document(start, path)
    return _lines_of_table(start, path, encoding)


def _lines_of_table(start: list[str], path: Path, encoding: str | None) -> Iterator[str] | None:
    column = find_text_column(start, path)
    if column is None or (not column.header and column.width == 2 and _is_numbered(start)):
        return None
    if column.header:
        log.info("Reading %s as a table, for its column %r", path, column.header[column.place])
    else:
        message = "%s has no column headed `text`; reading column %d, which has the most words"
        log.warning(message, path, column.place + 1)
    return column.read(read_lines(path, encoding), path)


def _is_numbered(start: list[str]) -> bool:
    """The Leipzig corpora number their sentences; one line may be a title."""
    lines = [line for line in start[:200] if line.strip()]
    return sum(bool(_NUMBERED.match(line)) for line in lines) >= max(1, len(lines) - 1)


def _join(lines: Iterable[str]) -> Iterator[str]:
    texts, size = [], 0
    for line in lines:
        texts.append(line + "\n")
        size += len(line) + 1
        if size > _BLOCK_CHARACTERS:
            yield "".join(texts)
            texts, size = [], 0
    yield "".join(texts)


def _read_docbin(path: Path) -> Iterator[list[str]]:
    from spacy.tokens import DocBin
    from spacy.vocab import Vocab

    with open_bytes(path) as file:
        data = file.read()
    try:
        for doc in DocBin().from_bytes(data).get_docs(Vocab()):
            for sentence in doc.sents if doc.has_annotation("SENT_START") else [doc]:
                yield [token.text for token in sentence]
    except (ValueError, LookupError, TypeError) as error:
        raise InputError(f"is not a spaCy DocBin ({error})", path) from None


def _text_of_record(record: Any, path: Path, number: int) -> str:
    text = record.get("text") if isinstance(record, dict) else record
    if not isinstance(text, str):
        raise InputError('the record has no "text" string', path, number)
    if re.search("[\0\ud800-\udfff]", text):
        raise InputError("the text holds a NUL or half of a surrogate pair", path, number)
    return normalize(text.replace("\ufeff", "")).replace("\r", "\n")
