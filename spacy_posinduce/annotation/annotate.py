"""`posinduce annotate`: files in, CoNLL-U out, a batch at a time."""

import gc
import logging
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import count, islice
from pathlib import Path
from typing import NamedTuple

from spacy.language import Language

from ..doc.words import bare_doc
from ..files.decoding import read_blocks
from ..formats.annotated.conllu import Record, Token, format_record, is_conllu, read_records
from ..formats.text.reading import kind_of, list_files, read_running_text, read_word_lists
from ..util.errors import InputError
from ..util.parallel import count_jobs
from ..util.processes import process_map
from ..util.progress import SECONDS_BETWEEN_REPORTS
from .loading import load_pipeline, use_numpy_blas
from .passages import Passage, split_passages
from .records import doc_records, fill_record

log = logging.getLogger(__name__)

Item = Passage | Record

_CHARACTERS_A_BATCH = 25_000
_CHARACTERS_A_WORD = 6
# A worker takes seconds to load the pipeline, which fewer batches than this do not repay.
_BATCHES_A_JOB = 8
# A Vocab keeps every word that it meets, so on a long text the pipeline is loaded afresh.
_MOST_NEW_LEXEMES = 200_000
_NEW_PARAGRAPH = "# newpar"


@dataclass(frozen=True)
class Pipeline:
    """What `load_pipeline` takes, so that each worker can load its own copy."""

    source: str
    lang: str = "xx"
    tokenized: bool = False


class Loaded(NamedTuple):
    nlp: Language
    most_lexemes: int


class Written(NamedTuple):
    lines: str
    words: int
    needs_id: bool


def analyse(nlp: Language, items: Iterable[Item]) -> Iterator[Record]:
    """A Passage gives its sentences, and a Record is filled in."""
    for batch in _batches(items):
        docs = (
            nlp.make_doc(item.text)
            if isinstance(item, Passage)
            else bare_doc(nlp.vocab, item.forms())
            for item in batch
        )
        for item, doc in zip(batch, nlp.pipe(docs, batch_size=len(batch)), strict=True):
            if isinstance(item, Record):
                if len(doc) != len(item.words):
                    raise InputError(
                        "this pipeline joins or splits words, so it cannot fill CoNLL-U"
                    )
                yield fill_record(item, doc)
                continue
            for i, record in enumerate(doc_records(doc)):
                opening = [_NEW_PARAGRAPH] if item.opens_paragraph and i == 0 else []
                yield record._replace(comments=[*opening, *record.comments])


def annotate_files(
    pipeline: Pipeline,
    paths: list[Path],
    encoding: str | None = None,
    jobs: int = 0,
    plain: bool = False,
) -> Iterator[str]:
    """Each sentence's lines. Those that do not come from CoNLL-U are numbered.

    With `plain`, each file is plain text whatever it looks like.
    """
    _load(pipeline)  # A bad pipeline is reported before any text is read.
    nlp, numbers, read = partial(_current, pipeline), count(1), _read_plain if plain else _read
    batches = _batches(item for path in list_files(paths) for item in read(path, encoding, nlp))
    words, reported, most = 0, time.monotonic(), _BATCHES_A_JOB * count_jobs(jobs)
    while some := list(islice(batches, most)):
        workers = jobs if words or len(some) == most else 1
        for sentences in process_map(partial(_write_batch, pipeline), some, workers):
            for lines, size, needs_id in sentences:
                yield _with_id(lines, next(numbers)) if needs_id else lines
                words += size
        if time.monotonic() > reported + SECONDS_BETWEEN_REPORTS:
            log.info("Annotated %s words", f"{words:,}")
            reported = time.monotonic()
    if not words:
        raise InputError("the text holds no words", ", ".join(map(str, paths)))
    log.info("Annotated %s words in all", f"{words:,}")


@lru_cache(maxsize=1)
def _load(pipeline: Pipeline) -> Loaded:
    with use_numpy_blas():
        nlp = load_pipeline(pipeline.source, pipeline.lang, pipeline.tokenized)
    return Loaded(nlp, len(nlp.vocab) + _MOST_NEW_LEXEMES)


def _current(pipeline: Pipeline) -> Language:
    """Callers must not hold on to it, or there will be two in memory."""
    if len(_load(pipeline).nlp.vocab) > _load(pipeline).most_lexemes:
        _load.cache_clear()
        gc.collect()  # The tokenizer's caches refer to their owner.
    return _load(pipeline).nlp


def _read_plain(path: Path, encoding: str | None, nlp: Callable[[], Language]) -> Iterator[Item]:
    return split_passages(read_blocks(path, encoding), nlp)


def _read(path: Path, encoding: str | None, nlp: Callable[[], Language]) -> Iterator[Item]:
    kind = kind_of(path, encoding)
    if kind == "counts":
        raise InputError("is a file of counts or a lexicon, and holds no sentences", path)
    if kind == "text":
        return split_passages(read_running_text(path, encoding), nlp)
    if path.suffix != ".spacy" and is_conllu(path, encoding):
        return read_records(path, encoding)
    sentences = ([w for w in words if w.strip()] for words in read_word_lists(path, encoding))
    return (Record(list(map(Token, s)), (), [f"# text = {' '.join(s)}"]) for s in sentences if s)


def _batches(items: Iterable[Item]) -> Iterator[list[Item]]:
    batch, size = [], 0
    for item in items:
        batch.append(item)
        size += (
            len(item.text) if isinstance(item, Passage) else _CHARACTERS_A_WORD * len(item.words)
        )
        if size >= _CHARACTERS_A_BATCH:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _write_batch(pipeline: Pipeline, batch: list[Item]) -> list[Written]:
    with use_numpy_blas():
        return [
            Written(format_record(r), len(r.words), not r.words[0].line)
            for r in analyse(_current(pipeline), batch)
        ]


def _with_id(lines: str, number: int) -> str:
    rest = lines.removeprefix(_NEW_PARAGRAPH + "\n")
    return f"{lines[: len(lines) - len(rest)]}# sent_id = {number}\n{rest}"
