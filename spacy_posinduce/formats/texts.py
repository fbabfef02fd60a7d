"""Finding text files, and streaming each kind as running text or as sentences of words."""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

from ..util.errors import InputError
from ..util.spelling import normalize
from .conllu import is_conllu, read_conllu
from .native import is_native
from .text_files import open_bytes, plain_suffix, read_blocks, read_lines

_NUMBERED = re.compile(r"^\d+\t", re.MULTILINE)
_NOT_TEXT = re.compile(r"\.|(README|LICEN[CS]E)(\.\w+)?$")
_BLOCK_CHARACTERS = 2**20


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
    return "words" if plain_suffix(path) == ".spacy" or is_conllu(path, encoding) else "text"


def read_word_lists(path: Path, encoding: str | None = None) -> Iterator[list[str]]:
    if plain_suffix(path) == ".spacy":
        return _read_docbin(path)
    return ([token.form for token in sentence] for sentence in read_conllu(path, encoding))


def read_running_text(path: Path, encoding: str | None = None) -> Iterator[str]:
    """Blocks of text that end at a line end or, on a very long line, at a space."""
    if plain_suffix(path) in (".jsonl", ".ndjson"):
        return _read_json_lines(path, encoding)
    blocks = read_blocks(path, encoding)
    first = next(blocks, "")
    lines = [line for line in first.split("\n", 200)[:200] if line.strip()]
    # The Leipzig corpora number their sentences; one line may be a title.
    numbered = sum(bool(_NUMBERED.match(line)) for line in lines) >= max(1, len(lines) - 1)
    blocks = chain([first], blocks)
    return (_NUMBERED.sub("", block) for block in blocks) if numbered else blocks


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


def _read_json_lines(path: Path, encoding: str | None) -> Iterator[str]:
    texts, size = [], 0
    for number, line in enumerate(read_lines(path, encoding), 1):
        if line.strip():
            texts.append(_text_of_record(line, path, number) + "\n")
            size += len(line)
        if size > _BLOCK_CHARACTERS:
            yield "".join(texts)
            texts, size = [], 0
    yield "".join(texts)


def _text_of_record(line: str, path: Path, number: int) -> str:
    try:
        record = json.loads(line)
    except ValueError as error:
        raise InputError(f"is not valid JSON ({error})", path, number) from None
    text = record.get("text") if isinstance(record, dict) else record
    if not isinstance(text, str):
        raise InputError('the record has no "text" string', path, number)
    if re.search("[\0\ud800-\udfff]", text):
        raise InputError("the text holds a NUL or half of a surrogate pair", path, number)
    return normalize(text.replace("\ufeff", "")).replace("\r", "\n")
