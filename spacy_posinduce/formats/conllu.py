"""CoNLL-U. Only syntactic words are read: multiword tokens and empty nodes are passed over."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from ..util.errors import MAX_WORD_LENGTH, InputError
from . import notation
from .atomic import write_lines
from .text_files import plain_suffix, read_blocks, read_lines

_NOT_A_WORD = re.compile(r"\d+[-.]\d+")
_WORD_LINE = re.compile(r"\d+([-.]\d+)?(\t[^\t]*){9}")


class Token(NamedTuple):
    """A word line. A missing value (`_`) is the empty string, or None for the head."""

    form: str
    upos: str = ""
    xpos: str = ""
    feats: str = ""
    head: int | None = None
    deprel: str = ""
    line: int = 0


Sentence = list[Token]


def is_conllu(path: Path, encoding: str | None = None) -> bool:
    if plain_suffix(path) == ".conllu":
        return True
    start = next(read_blocks(path, encoding), "")[:100_000].split("\n")
    first = list(islice((line for line in start if line.strip() and line[0] != "#"), 2))
    return bool(first) and all(_WORD_LINE.fullmatch(line) for line in first)


def conllu_files(folder: Path) -> list[Path]:
    files = sorted(p for p in folder.iterdir() if plain_suffix(p) == ".conllu" and p.name[0] != ".")
    if not files:
        raise InputError("the folder holds no .conllu file", folder)
    return files


def read_conllu(path: Path, encoding: str | None = None) -> Iterator[Sentence]:
    sentence: Sentence = []
    for number, line in enumerate(read_lines(path, encoding), 1):
        line = line.strip()
        if not line and sentence:
            yield sentence
            sentence = []
        elif line and line[0] != "#":
            try:
                sentence += _parse_line(line, len(sentence) + 1, number)
            except ValueError as error:
                raise InputError(str(error), path, number) from None
    if sentence:
        yield sentence


def reading_of(token: Token, path: Path, with_tag: bool = False) -> str:
    """The token's annotation in lexicon notation; empty if it has none."""
    parts = [token.upos and f"POS={token.upos}", token.feats]
    if with_tag and token.xpos:
        parts.append(f"TAG={notation.escape_tag(token.xpos)}")
    try:
        return notation.standard("|".join(parts))
    except ValueError as error:
        raise InputError(str(error), path, token.line) from None


def write_conllu(path: Path, sentences: Iterable[Sentence]) -> None:
    write_lines(path, (line for sentence in sentences for line in _lines(sentence)))


def _parse_line(line: str, expected_id: int, number: int) -> list[Token]:
    cells = [cell.strip() for cell in line.split("\t")]
    if len(cells) != 10:
        raise ValueError(f"CoNLL-U needs 10 tab-separated columns, and this has {len(cells)}")
    if _NOT_A_WORD.fullmatch(cells[0]):
        return []
    if cells[0] != str(expected_id):
        hint = " (is the blank line between sentences missing?)" if cells[0] == "1" else ""
        raise ValueError(f"word ID {cells[0]!r} stands where {expected_id} should{hint}")
    if not 0 < len(cells[1]) <= MAX_WORD_LENGTH:
        raise ValueError(f"the word is empty, or over {MAX_WORD_LENGTH:,} characters long")
    upos, xpos, feats, head, deprel = ("" if cell == "_" else cell for cell in cells[3:8])
    if head and not head.isdecimal():
        raise ValueError(f"the head {head!r} is not a word number")
    return [Token(cells[1], upos, xpos, feats, int(head) if head else None, deprel, number)]


def _lines(sentence: Sentence) -> Iterator[str]:
    for number, token in enumerate(sentence, 1):
        head = "" if token.head is None else str(token.head)
        cells = [token.form, "", token.upos, token.xpos, token.feats, head, token.deprel, "", ""]
        yield "\t".join([str(number), *(cell or "_" for cell in cells)])
    yield ""
