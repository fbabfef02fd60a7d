"""`posinduce annotate`: files in, CoNLL-U out, a batch at a time."""

import gc
import logging
import time
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from spacy.language import Language

from ..formats.annotated.conllu import Record, format_record
from ..formats.annotated.model_mark import is_uncorrected, marked
from ..formats.text.reading import list_files
from ..util.errors import InputError
from ..util.messages import plural
from ..util.parallel import count_jobs
from ..util.processes import process_map
from ..util.progress import SECONDS_BETWEEN_REPORTS
from .analysis import AFRESH, Item, Manner, analyse_batch, batches, set_manner, size_of
from .inputs import InputOptions, Located, read_items
from .loading import load_pipeline, use_numpy_blas
from .numbering import Numbering
from .offsets import Aligner
from .records import given_cells

log = logging.getLogger(__name__)

# A worker takes seconds to load the pipeline, which fewer batches than this do not repay.
_BATCHES_A_JOB = 4
# A Vocab keeps every word that it meets, so on a long text the pipeline is loaded afresh.
_MOST_NEW_LEXEMES = 200_000
_LONG_SENTENCE = 150  # words


@dataclass(frozen=True)
class Pipeline:
    """What `load_pipeline` takes, so that each worker can load its own copy."""

    source: str
    lang: str = "xx"
    tokenized: bool = False
    manner: Manner = AFRESH


class Loaded(NamedTuple):
    nlp: Language
    most_lexemes: int


class Written(NamedTuple):
    """A sentence from a worker. Lines cost the caller less than a Record, unless it needs one."""

    comments: Sequence[str]
    body: str | Record
    words: int
    overwritten: int  # cells that were given, and are now otherwise


def annotate_files(
    pipeline: Pipeline,
    paths: list[Path],
    encoding: str | None = None,
    jobs: int = 0,
    plain: bool = False,
    offsets: bool = False,
) -> Iterator[str]:
    """Each sentence's lines. With `plain`, each file is plain text whatever it looks like."""
    _load(pipeline)  # A bad pipeline is reported before any text is read.
    files, options = list_files(paths), InputOptions(encoding, plain, pipeline.tokenized, offsets)
    nlp, numbering, totals = partial(_current, pipeline), Numbering(files), Counter[str]()
    aligner_of = lru_cache(maxsize=1)(partial(Aligner, encoding=encoding))
    items = (item for path in files for item in read_items(path, options, pipeline.manner, nlp))
    for (path, row, item), sentence in _with_progress(_write_all(pipeline, items, offsets, jobs)):
        comments = numbering.comments(sentence.comments, path, row, is_conllu=_is_conllu(item))
        body = sentence.body
        lines = body if isinstance(body, str) else format_record(aligner_of(path).align(body))
        yield "".join(f"{line}\n" for line in comments) + lines
        totals["words"] += sentence.words
        totals["overwritten"] += sentence.overwritten
        if sentence.words > _LONG_SENTENCE and not isinstance(item, Record):
            totals["long"] += 1
    if not totals["words"]:
        raise InputError("the text holds no words", ", ".join(map(str, paths)))
    _report(totals, numbering.renamed)


def _is_conllu(item: Item) -> bool:
    return isinstance(item, Record) and item.words[0].line > 0


def _write_all(
    pipeline: Pipeline, items: Iterable[Located], offsets: bool, jobs: int
) -> Iterator[tuple[Located, Written]]:
    stream = batches(items, lambda located: size_of(located.item))
    most, has_workers = _BATCHES_A_JOB * count_jobs(jobs), False
    while some := list(islice(stream, most)):
        has_workers = has_workers or len(some) == most
        tasks = [[located.item for located in batch] for batch in some]
        done = process_map(
            partial(_write_batch, pipeline, offsets), tasks, jobs if has_workers else 1
        )
        for batch, written in zip(some, done, strict=True):
            for located, sentences in zip(batch, written, strict=True):
                yield from ((located, sentence) for sentence in sentences)


def _with_progress(
    sentences: Iterable[tuple[Located, Written]],
) -> Iterator[tuple[Located, Written]]:
    words, reported = 0, time.monotonic()
    for located, sentence in sentences:
        yield located, sentence
        words += sentence.words
        if time.monotonic() > reported + SECONDS_BETWEEN_REPORTS:
            log.info("Annotated %s", plural(words, "word"))
            reported = time.monotonic()


def _report(totals: Counter[str], renamed: int) -> None:
    log.info("Annotated %s in all", plural(totals["words"], "word"))
    if totals["overwritten"]:
        cells = plural(totals["overwritten"], "cell")
        log.warning(
            "The output differs from the input in %s that it had filled; --keep keeps them", cells
        )
    if totals["long"]:
        log.warning(
            "No end was found for %s of over %d words. Put each on a line of its own, and give "
            "--sentence-per-line",
            plural(totals["long"], "sentence"),
            _LONG_SENTENCE,
        )
    if renamed:
        log.warning(
            "%s had an earlier one's sent_id, and got the file's name too",
            plural(renamed, "sentence"),
        )


@lru_cache(maxsize=1)
def _load(pipeline: Pipeline) -> Loaded:
    with use_numpy_blas():
        nlp = load_pipeline(pipeline.source, pipeline.lang, pipeline.tokenized)
    set_manner(nlp, pipeline.manner)
    return Loaded(nlp, len(nlp.vocab) + _MOST_NEW_LEXEMES)


def _current(pipeline: Pipeline) -> Language:
    """Callers must not hold on to it, or there will be two in memory."""
    if len(_load(pipeline).nlp.vocab) > _load(pipeline).most_lexemes:
        _load.cache_clear()
        gc.collect()  # The tokenizer's caches refer to their owner.
    return _load(pipeline).nlp


def _write_batch(pipeline: Pipeline, as_records: bool, batch: list[Item]) -> list[list[Written]]:
    """Each item's sentences."""
    with use_numpy_blas():
        analysed = zip(
            batch, analyse_batch(_current(pipeline), batch, pipeline.manner), strict=True
        )
        return [
            [_write(item, r, pipeline.manner, as_records) for r in records]
            for item, records in analysed
        ]


def _write(item: Item, record: Record, manner: Manner, as_record: bool) -> Written:
    before = list(map(given_cells, item.words)) if isinstance(item, Record) else []
    after = list(map(given_cells, record.words)) if before else []
    # A sentence that a person finished is not the model's, though it passed through.
    if not (manner.keep and before and before == after):
        record = marked(record)
    overwritten = 0
    if isinstance(item, Record) and not is_uncorrected(item):
        overwritten = sum(
            len(old.items() - new.items()) for old, new in zip(before, after, strict=True)
        )
    bare = record._replace(comments=())
    return Written(
        record.comments, bare if as_record else format_record(bare), len(record.words), overwritten
    )
