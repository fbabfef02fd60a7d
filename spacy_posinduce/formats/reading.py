"""Reading a file of any format as running text, words or annotated sentences, and writing those.

Given as text, a file is plain unless it shows what prose would not. What is left out is counted.
"""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from ..files.atomic import write_lines, write_output
from ..files.decoding import list_files, plain_suffix, read_blocks, read_lines
from ..files.names import readable
from ..files.native import is_native
from ..util.messages import plural
from .annotated.conllu import Record, parse_records
from .annotated.tagged import map_tags
from .hints import Hints
from .interlinear.documents import labelled_records
from .interlinear.model import Document
from .interlinear.records import to_phrase
from .registry import (
    TAGGED,
    WORKBOOK,
    Format,
    annotated_format,
    check_ending,
    find_format,
    format_by_ending,
    output_format,
    sentence_writer,
    treebank_format,
)
from .start import Start, warn_of_guess
from .text.wrapping import paragraphs, wrapped_width

_BLOCK_CHARACTERS = 2**20


def kind_of(path: Path, encoding: str | None = None, plain: bool = False) -> str:
    """Return what a file given as text holds: `counts`, `words` (already tokenised) or `text`.

    With `plain`, only the file's ending can make it `words`.
    """
    if is_native(path):
        return "counts"
    if plain:
        return "words" if format_by_ending(path, _has_words) else "text"
    return "words" if find_format(Start(path, encoding, as_text=True), _has_words) else "text"


def read_tokenized(path: Path, encoding: str | None = None) -> Iterator[Record]:
    """Stream the sentences of a tokenised file given as text. Only a treebank keeps its labels."""
    found = find_format(Start(path, encoding, as_text=True), _has_words) or TAGGED
    if read := found.words or found.records:
        yield from read(path, encoding)


def read_word_lists(path: Path, encoding: str | None = None) -> Iterator[list[str]]:
    """Stream the words of each sentence of a tokenised file, such as CoNLL-U or tagged text."""
    return map(Record.forms, read_tokenized(path, encoding))


def read_running_text(
    path: Path, encoding: str | None = None, plain: bool = False
) -> Iterator[str]:
    """Stream a file's text in blocks that end at a line end or, on a very long line, at a space.

    Markup and other columns are left out, and wrapped lines become paragraphs.
    With `plain`, the file is read just as it is.
    """
    if plain:
        return read_blocks(path, encoding)
    start = Start(path, encoding, as_text=True)
    if (rows := read_rows_of_text(start)) is not None:
        return _join(text for _, text in rows)
    if width := wrapped_width(start.lines):
        warn_of_guess(path, f"wrapped at about {width} letters, and joined its lines")
        return _join(paragraphs(read_lines(path, encoding), width))
    return read_blocks(path, encoding)


def read_rows_of_text(start: Start) -> Iterator[tuple[str, str]] | None:
    """Stream each ID and text within a table, markup or the like. Return None for plain text.

    The ID is empty where the format has none.
    """
    found = find_format(start, lambda row: row.text)
    return found and _counting_losses(found, start)


def read_treebank(path: Path, encoding: str | None = None) -> list[Record]:
    """Return a file's sentences if it is a treebank, such as CoNLL-U, and otherwise none."""
    found = None if is_native(path) else treebank_format(path, encoding)
    return list(found.records(path, encoding)) if found and found.records else []


def read_annotated_files(
    paths: Sequence[Path], hints: Hints
) -> Iterator[tuple[Path, Format, list[Record]]]:
    """Yield each file with its format and its sentences, unchecked.

    Files with tags of their own come last, since what those mean is decided for all together.
    """
    own, glossed = [], []
    for path in paths:
        found = annotated_format(path, hints)
        if found.document:
            glossed.append((path, found, found.document(path, hints.encoding)))
            continue
        records = list(found.records(path, hints.encoding)) if found.records else []
        if found.has_own_tags:
            own.append((path, found, records))
        else:
            yield path, found, records
    map_tags([(path, records) for path, _, records in own], hints)
    yield from own
    sentences = labelled_records([document for *_, document in glossed], hints)
    for (path, found, _), records in zip(glossed, sentences, strict=True):
        yield path, found, records


def interlinear_format(path: Path, encoding: str | None = None) -> Format | None:
    """Return a file's format if it is interlinear text."""
    is_binary = is_native(path) or format_by_ending(path, lambda row: row.words and not row.records)
    found = None if is_binary else treebank_format(path, encoding)
    return found if found and found.document else None


def read_document(path: Path, encoding: str | None = None) -> Document | None:
    """Read a file whole if it is interlinear text, and otherwise return None."""
    found = interlinear_format(path, encoding)
    return found.document(path, encoding) if found and found.document else None


def write_annotated(path: Path, sentences: Iterable[str]) -> None:
    """Write sentences, each given as CoNLL-U text, in the format that the path's ending names.

    If it names none, they are written as they are.
    """
    check_ending(path, "sentences")
    if found := output_format(path):
        write_output(path, new_document(found, path, list(parsed(sentences, path))).to_bytes())
    elif write := sentence_writer(path):
        write(path, parsed(sentences, path))
    else:
        write_lines(path, map(readable, sentences))


def parsed(sentences: Iterable[str], path: Path) -> Iterator[Record]:
    """Read back sentences that are each given as CoNLL-U text. Their IDs may hold a file's name."""
    return parse_records((line for s in sentences for line in readable(s).split("\n")), path)


def new_document(found: Format, path: Path, records: list[Record], lang: str = "xx") -> Document:
    """Make interlinear text of sentences, to be saved at `path`."""
    assert found.new_document
    return found.new_document(path, list(map(to_phrase, records)), lang)


def sentence_files(folder: Path) -> list[Path]:
    """List the .conllu files and the workbooks of sentences directly in a folder."""
    files = [path for path in list_files([folder]) if path.parent == folder]
    return [p for p in files if plain_suffix(p) == ".conllu" or WORKBOOK.recognise(Start(p))]


def _has_words(row: Format) -> bool:
    return bool(row.words or row.records)


def _counting_losses(found: Format, start: Start) -> Iterator[tuple[str, str]]:
    """Yield a file's rows of text, and then warn of how many characters were left out."""
    left_out = 0

    def lines() -> Iterator[str]:
        nonlocal left_out
        for line in read_lines(start.path, start.encoding):
            left_out += len(line)
            yield line

    for row in found.text(lines(), start) if found.text else ():
        left_out -= len(row[1])
        yield row
    name = found.describe(start) if found.describe else found.name
    warn_of_guess(start.path, f"{name}, and left out {plural(max(left_out, 0), 'character')}")


def _join(lines: Iterable[str]) -> Iterator[str]:
    """Gather lines into blocks of about a million characters, each line with its line end."""
    texts, size = [], 0
    for line in lines:
        texts.append(line + "\n")
        size += len(line) + 1
        if size > _BLOCK_CHARACTERS:
            yield "".join(texts)
            texts, size = [], 0
    yield "".join(texts)
