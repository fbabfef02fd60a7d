"""From files of any kind to one Corpus."""

import logging
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

from ..formats.texts import kind_of, list_files, read_running_text, read_word_lists
from ..util.errors import MAX_WORD_LENGTH, InputError
from ..util.processes import Backlog
from .chunks import ChunkTokenizer, split_chunks
from .counts import Corpus, ordered_corpus, prune
from .shards import Shard, cut_shards, tally_here, tally_on_dask
from .tally import Tally
from .tokenizing import Splitter, load_tokenizer

log = logging.getLogger(__name__)

AnyPath = str | PathLike[str]
_SECONDS_BETWEEN_REPORTS = 10


@dataclass
class Text:
    """Files of text, and how to read them."""

    paths: list[Path]
    lang: str = "xx"
    tokenized: bool = False
    encoding: str | None = None
    tokenizer: Any = None  # a pipeline's own, in place of the language's

    @cached_property
    def splitter(self) -> Splitter:
        return Splitter(None if self.tokenized else self.tokenizer or load_tokenizer(self.lang))

    @cached_property
    def kinds(self) -> list[tuple[Path, str]]:
        return [(path, kind_of(path, self.encoding)) for path in list_files(self.paths)]

    def files(self, kind: str) -> list[Path]:
        return [path for path, found in self.kinds if found == kind]


def count_text(
    text: AnyPath | Iterable[AnyPath],
    *,
    lang: str = "xx",
    tokenized: bool = False,
    encoding: str | None = None,
    min_count: int = 1,
    max_words: int = 0,
    jobs: int = 0,
    scheduler: str | None = None,
) -> Corpus:
    """Count files or folders of plain text, JSON Lines, CoNLL-U, .spacy or saved counts."""
    source = Text(as_paths(text), lang, tokenized, encoding)
    return count(source, min_count, max_words, jobs, scheduler)


def as_paths(text: AnyPath | Iterable[AnyPath]) -> list[Path]:
    return [Path(text)] if isinstance(text, str | PathLike) else list(map(Path, text))


def count(
    text: Text, min_count: int = 1, max_words: int = 0, jobs: int = 0, scheduler: str | None = None
) -> Corpus:
    whole = _count_all(text, jobs, scheduler)
    names = ", ".join(map(str, text.paths))
    if not len(whole):
        raise InputError("the text holds no words", names)
    _check_lengths(whole.words, text)
    corpus = prune(whole, min_count, max_words)
    if not len(corpus):
        raise InputError(f"no word occurs {min_count} times or more; lower --min-count", names)
    log.info("Counted %s tokens of %s words", f"{corpus.counts.sum():,}", f"{len(corpus):,}")
    return corpus


def read_sentences(text: Text) -> Iterator[list[str]]:
    """Stream the words of each sentence or line. Saved counts have none."""
    for path in text.files("words"):
        yield from read_word_lists(path, text.encoding)
    for path in text.files("text"):
        for block in read_running_text(path, text.encoding):
            yield from filter(None, map(text.splitter.words, block.split("\n")))


def _count_all(text: Text, jobs: int, scheduler: str | None) -> Corpus:
    if len(text.kinds) == len(text.files("counts")) == 1:
        return Corpus.from_disk(text.files("counts")[0])
    if len(text.kinds) == len(text.files("text")):
        return ordered_corpus(*_count_running_text(text, jobs, scheduler))
    tally = Tally()
    if text.files("text"):
        tally.add_counts(*_count_running_text(text, jobs, scheduler))
    for path in text.files("words"):
        tally.add_sentences(read_word_lists(path, text.encoding))
    for saved in map(Corpus.from_disk, text.files("counts")):
        tally.add_counts(saved.words, saved.bigrams)
    return ordered_corpus(*tally.to_counts())


def _count_running_text(text: Text, jobs: int, scheduler: str | None) -> tuple[list[str], Any]:
    if not text.splitter.by_chunks:
        return _count_units(Tally(), text, scheduler)
    with Backlog(ChunkTokenizer(text.splitter.tokenizer), jobs) as backlog:

        def tokenize_soon(chunks: list[str]) -> None:
            # spaCy's suffix search is quadratic in a chunk's length.
            _check_lengths(chunks, text)
            backlog.add(chunks)

        chunks, bigrams = _count_units(Tally(tokenize_soon), text, scheduler)
        log.info("Tokenising %s distinct chunks", f"{len(chunks):,}")
        tokenized = backlog.results()
    return split_chunks(bigrams, tokenized)


def _count_units(tally: Tally, text: Text, scheduler: str | None) -> tuple[list[str], Any]:
    if scheduler:
        return tally_on_dask(tally, _shards(text), text.splitter, scheduler).to_counts()
    return tally_here(tally, _shards(text), text.splitter).to_counts()


def _shards(text: Text) -> Iterator[Shard]:
    reported = time.monotonic()
    for path in text.files("text"):
        characters = 0
        for shard in cut_shards(read_running_text(path, text.encoding), text.splitter):
            yield shard
            characters += len(shard.text)
            if time.monotonic() > reported + _SECONDS_BETWEEN_REPORTS:
                log.info("Reading %s: %s characters", path, f"{characters:,}")
                reported = time.monotonic()


def _check_lengths(words: list[str], text: Text) -> None:
    if len(longest := max(words, key=len, default="")) > MAX_WORD_LENGTH:
        raise _too_long(longest, text)


def _too_long(word: str, text: Text) -> InputError:
    cause = f"the word that starts {word[:20]!r} is over {MAX_WORD_LENGTH:,} characters long"
    for path in text.files("text"):
        line = 1
        for block in read_running_text(path, text.encoding):
            if word in block:
                return InputError(cause, path, line + block.count("\n", 0, block.index(word)))
            line += block.count("\n")
    return InputError(cause, ", ".join(map(str, text.paths)))
