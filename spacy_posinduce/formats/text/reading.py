"""Finding text files, and streaming each kind as running text or as sentences of words.

A file is plain text unless it shows what prose would not. Whatever is then left out is counted.
"""

import logging
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from ...files.decoding import open_bytes, plain_suffix, read_blocks, read_lines, read_start
from ...files.json_lines import parse_json_line, parse_json_lines, refuse_json_document
from ...files.native import is_native
from ...util.errors import InputError
from ...util.messages import plural, warn_of_file
from ...util.spelling import normalize
from ..annotated.conllu import is_conllu, read_conllu
from ..annotated.layouts import COLUMNS, layout_of_lines
from ..annotated.tagged import read_as_written
from ..notation import UD_TAGS
from . import markup
from .text_column import find_text_column
from .wrapping import paragraphs, wrapped_width

log = logging.getLogger(__name__)

_NUMBERED = re.compile(r"(\d+)\t")
_NOT_TEXT = re.compile(r"\.|(README|LICEN[CS]E)(\.\w+)?$")
_BLOCK_CHARACTERS = 2**20
_FEW_PARTS = 10
# A tagset is a few values that recur.
_LEAST_TAGS, _USES_A_TAG = 20, 4
_MARKUP = (
    ("WikiExtractor's output", markup.is_wiki, markup.wiki_text),
    ("HTML", markup.is_html, markup.html_text),
    ("subtitles", markup.is_subtitles, markup.subtitle_text),
)

TextRow = tuple[str, str]  # an ID, which is empty where the format has no rows, and some text


class Container(NamedTuple):
    """A format that holds text among other things."""

    name: str
    rows: Callable[[Iterable[str]], Iterator[TextRow]]  # from the file's lines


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


def kind_of(path: Path, encoding: str | None = None, plain: bool = False) -> str:
    """`counts`, `words` (already tokenised) or `text`. `plain` overrules what is only a guess."""
    if is_native(path):
        return "counts"
    if plain_suffix(path) in (".spacy", ".conllu"):
        return "words"
    is_words = not plain and (
        is_conllu(path, encoding) or _is_tagged(read_start(path, encoding), path)
    )
    return "words" if is_words else "text"


def read_word_lists(path: Path, encoding: str | None = None) -> Iterator[list[str]]:
    if plain_suffix(path) == ".spacy":
        yield from _read_docbin(path)
        return
    is_treebank, words = is_conllu(path, encoding), 0
    for sentence in (read_conllu if is_treebank else read_as_written)(path, encoding):
        words += len(sentence)
        yield [token.form for token in sentence]
    if not is_treebank:
        _warn(path, f"as tagged text, and left out {plural(words, 'tag')}")


def read_running_text(
    path: Path, encoding: str | None = None, join_lines: bool = True
) -> Iterator[str]:
    """Blocks of text that end at a line end or, on a very long line, at a space."""
    if (rows := read_rows_of_text(path, encoding)) is not None:
        return _join(text for _, text in rows)
    if join_lines and (width := wrapped_width(read_start(path, encoding))):
        _warn(path, f"as wrapped at about {width} letters, and joined its lines")
        return _join(paragraphs(read_lines(path, encoding), width))
    return read_blocks(path, encoding)


def read_rows_of_text(path: Path, encoding: str | None = None) -> Iterator[TextRow] | None:
    """The text within a file of another format. None for plain text."""
    container = _find_container(read_start(path, encoding), path)
    return container and _counting_losses(container, path, encoding)


def _is_tagged(start: list[str], path: Path) -> bool:
    """Two words a line are not enough: a poem or a list of towns has those."""
    if (layout := layout_of_lines(start, path)) is None:
        return False
    parts = re.findall(r"[^\s/|_,;]+", "\n".join(start))
    if sum(part in UD_TAGS for part in parts) >= max(2, len(parts) / _FEW_PARTS):
        return True
    if layout.separator != COLUMNS:
        return len(parts) >= _FEW_PARTS
    tags = Counter(row.cells[1] for row in layout.rows if row and len(row.cells) > 1)
    is_closed_set = tags.total() >= max(_LEAST_TAGS, _USES_A_TAG * len(tags))
    are_codes = None in layout.rows and not any(tag.islower() and tag.isalpha() for tag in tags)
    has_tabs = any("\t" in line for line in start)
    return layout.has_header or layout.width > 2 or (is_closed_set and (has_tabs or are_codes))


def _find_container(start: list[str], path: Path) -> Container | None:
    first = next(filter(str.strip, start), "")
    is_record = first.lstrip().startswith("{") and isinstance(parse_json_line(first), dict)
    is_long_record = len(start) == 1 and first.startswith('{"')  # perhaps cut short here
    if is_record or is_long_record or plain_suffix(path) in (".jsonl", ".ndjson"):
        return Container("JSON Lines", partial(_json_rows, path))
    for name, is_format, text_of in _MARKUP:
        if is_format(start):
            return Container(name, partial(_without_ids, text_of))
    if markup.is_xml(start):
        raise InputError(
            "is XML; save its text as plain text, or if it is that, give --plain", path
        )
    refuse_json_document(start, path)
    column = find_text_column(start, path)
    if _is_numbered(start) and not (column and (column.header or column.width > 2)):
        return Container("numbered lines", _numbered_rows)
    return column and Container(column.describe(), partial(column.read, path=path))


def _counting_losses(container: Container, path: Path, encoding: str | None) -> Iterator[TextRow]:
    left_out = 0

    def lines() -> Iterator[str]:
        nonlocal left_out
        for line in read_lines(path, encoding):
            left_out += len(line)
            yield line

    for row in container.rows(lines()):
        left_out -= len(row[1])
        yield row
    _warn(path, f"as {container.name}, and left out {plural(max(left_out, 0), 'character')}")


def _warn(path: Path, how: str) -> None:
    warn_of_file(path, f"Read {path} {how}. If it is plain text, give --plain")


def _is_numbered(start: list[str]) -> bool:
    """The Leipzig corpora count their sentences from 1. Years and quantities do not."""
    lines = [line for line in start[:200] if line.strip()]
    numbers = [int(found[1][:20]) for line in lines if (found := _NUMBERED.match(line))]
    if len(numbers) < max(2, len(lines) - 1):  # one line may be a title
        return False
    return numbers[0] <= 1 and numbers[1] == numbers[0] + 1 and numbers == sorted(set(numbers))


def _numbered_rows(lines: Iterable[str]) -> Iterator[TextRow]:
    for line in lines:
        found = _NUMBERED.match(line)
        yield (found[1], line[found.end() :]) if found else ("", line)


def _without_ids(
    text_of: Callable[[Iterable[str]], Iterator[str]], lines: Iterable[str]
) -> Iterator[TextRow]:
    return (("", text) for text in text_of(lines))


def _json_rows(path: Path, lines: Iterable[str]) -> Iterator[TextRow]:
    for number, record in parse_json_lines(lines, path):
        given = record.get("id") if isinstance(record, dict) else None
        yield str(number if given is None else given), _text_of_record(record, path, number)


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
    """White space is no word."""
    from spacy.tokens import DocBin
    from spacy.vocab import Vocab

    with open_bytes(path) as file:
        data = file.read()
    try:
        for doc in DocBin().from_bytes(data).get_docs(Vocab()):
            for sentence in doc.sents if doc.has_annotation("SENT_START") else [doc]:
                yield [" ".join(parts) for token in sentence if (parts := token.text.split())]
    except (ValueError, LookupError, TypeError) as error:
        raise InputError(f"is not a spaCy DocBin ({error})", path) from None


def _text_of_record(record: Any, path: Path, number: int) -> str:
    text = record.get("text") if isinstance(record, dict) else record
    if not isinstance(text, str):
        raise InputError('the record has no "text" string', path, number)
    if re.search("[\0\ud800-\udfff]", text):
        raise InputError("the text holds a NUL or half of a surrogate pair", path, number)
    return normalize(text.replace("\ufeff", "")).replace("\r", "\n")
