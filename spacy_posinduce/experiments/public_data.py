"""The data behind the table of the smallest treebanks, from its public homes, pinned by commit."""

import logging
import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from ..files.atomic import write_lines
from ..files.decoding import read_lines
from ..formats.annotated.conllu import conllu_files, read_records
from ..treebanks.fetch import download, unpack_treebank
from ..treebanks.files import split_of
from ..util.errors import InputError
from ..util.spelling import lower
from .small_treebanks import write_small_treebank

log = logging.getLogger(__name__)

SOURCES = Path(__file__).with_name("public_data.tsv")
GITHUB = "https://github.com"
# A shorter test sentence, such as "Yes", lies inside many lines by chance.
_LEAST_QUOTED_LETTERS = 20


class Source(NamedTuple):
    folder: str  # within the data folder: tiny, ud or text
    name: str
    repository: str
    commit: str
    layout: str  # whole or small for a treebank; lines, or columns with a word a line, for text
    files: str  # a text's, with spaces between them
    notes: str


def read_sources(path: Path) -> list[Source]:
    sources = []
    for number, line in enumerate(read_lines(path), 1):
        if len(cells := line.split("\t")) != len(Source._fields):
            raise InputError(f"a row needs these cells: {', '.join(Source._fields)}", path, number)
        sources.append(Source(*cells))
    return sources[1:]


def fetch_public_data(sources: list[Source], data: Path, host: str = GITHUB) -> None:
    """Download the treebanks, and then the texts, from which their test sentences are left out."""
    for source in (s for s in sources if s.folder != "text"):
        _fetch_treebank(source, data, host)
    for source in (s for s in sources if s.folder == "text"):
        _fetch_text(source, data, host)


def _fetch_treebank(source: Source, data: Path, host: str) -> None:
    archive = data / "downloads" / f"{source.name}-{source.commit}.zip"
    if not archive.exists():
        download(f"{host}/{source.repository}/archive/{source.commit}.zip", archive)
    if source.layout == "small":
        unpack_treebank(archive, archive.with_suffix(""))
        write_small_treebank(archive.with_suffix(""), data / source.folder)
    else:
        unpack_treebank(archive, data / source.folder / source.name)


def _fetch_text(source: Source, data: Path, host: str) -> None:
    lines: list[str] = []
    for name in source.files.split():
        path = data / "downloads" / f"{source.name}-{source.commit}" / name
        if not path.exists():
            download(f"{host}/{source.repository}/raw/{source.commit}/{name}", path)
        rows = read_lines(path)
        lines += _first_column(rows) if source.layout == "columns" else filter(str.strip, rows)
    kept = without_sentences(lines, _held_out_sentences(data, source.name))
    log.info("%s: left out %d lines that hold a test sentence", source.name, len(lines) - len(kept))
    write_lines(data / "text" / f"{source.name}.txt", kept)


def _first_column(rows: Iterable[str]) -> Iterator[str]:
    """Join the first column of a word-a-line file into sentences, which blank lines end."""
    for is_sentence, cells in groupby(map(str.split, rows), bool):
        if is_sentence:
            yield " ".join(word for word, *_ in cells)


def _held_out_sentences(data: Path, lang: str) -> Iterator[str]:
    for folder in data.glob(f"tiny/{lang}_*"):
        for path in (p for p in conllu_files(folder) if split_of(p, folder) != "train"):
            yield from (record.text() for record in read_records(path))


def without_sentences(lines: list[str], sentences: Iterable[str]) -> list[str]:
    """Drop the lines that hold one of the sentences, comparing only letters and digits."""
    held_out = set(map(_letters, sentences))
    by_start: dict[str, list[str]] = {}
    for sentence in (s for s in held_out if len(s) >= _LEAST_QUOTED_LETTERS):
        by_start.setdefault(sentence[:_LEAST_QUOTED_LETTERS], []).append(sentence)

    def holds_one(line: str) -> bool:
        return line in held_out or any(
            line.startswith(sentence, i)
            for i in range(len(line))
            for sentence in by_start.get(line[i : i + _LEAST_QUOTED_LETTERS], ())
        )

    return [line for line in lines if not holds_one(_letters(line))]


def _letters(text: str) -> str:
    return re.sub(r"\W", "", lower(text))
