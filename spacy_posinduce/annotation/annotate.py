"""`posinduce annotate`: files in, CoNLL-U out, a batch at a time."""

import logging
import time
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from functools import lru_cache, partial
from pathlib import Path

from ..files.decoding import list_files
from ..formats.annotated.conllu import Record, format_record
from ..util.errors import InputError
from ..util.messages import plural
from ..util.progress import SECONDS_BETWEEN_REPORTS
from .analysis import Item, batches, size_of
from .inputs import InputOptions, Located, read_items
from .numbering import Numbering, short_names
from .offsets import Aligner
from .workers import Workers, open_workers
from .writing import Pipeline, Written, loaded, write_batch

log = logging.getLogger(__name__)

_LONG_SENTENCE = 150  # words

Totals = Counter[str]  # of words, overwritten cells, long sentences and renamed ones


def annotate_files(
    pipeline: Pipeline,
    paths: list[Path],
    encoding: str | None = None,
    jobs: int = 0,
    plain: bool = False,
    offsets: bool = False,
    scheduler: str | None = None,
) -> Iterator[str]:
    """Each sentence's lines. With `plain`, each file is plain text whatever it looks like."""
    loaded(pipeline)  # A bad pipeline is reported before any text is read.
    files, options = list_files(paths), InputOptions(encoding, plain, pipeline.tokenized, offsets)
    numbering, totals = Numbering(short_names(files), len(files) > 1), Totals()
    with open_workers(pipeline, jobs, scheduler) as workers:
        yield from annotate(workers, files, options, numbering, totals)
    if not totals["words"]:
        raise InputError("the text holds no words", ", ".join(map(str, paths)))
    report(totals)


def annotate(
    workers: Workers, files: list[Path], options: InputOptions, numbering: Numbering, totals: Totals
) -> Iterator[str]:
    """Each sentence's lines. It adds to `totals` as it goes."""
    manner, nlp = workers.pipeline.manner, partial(loaded, workers.pipeline)
    aligner_of = lru_cache(maxsize=1)(partial(Aligner, encoding=options.encoding))
    items = (item for path in files for item in read_items(path, options, manner, nlp))
    for (path, row, item), sentence in _with_progress(_write_all(workers, items, options.offsets)):
        comments = numbering.comments(sentence.comments, path, row, is_conllu=_is_conllu(item))
        body = sentence.body
        lines = body if isinstance(body, str) else format_record(aligner_of(path).align(body))
        yield "".join(f"{line}\n" for line in comments) + lines
        totals["words"] += sentence.words
        totals["overwritten"] += sentence.overwritten
        if sentence.words > _LONG_SENTENCE and not isinstance(item, Record):
            totals["long"] += 1
    totals["renamed"] += numbering.renamed


def _is_conllu(item: Item) -> bool:
    return isinstance(item, Record) and item.words[0].line > 0


def _write_all(
    workers: Workers, items: Iterable[Located], offsets: bool
) -> Iterator[tuple[Located, Written]]:
    under_way: deque[list[Located]] = deque()

    def tasks() -> Iterator[list[Item]]:
        for batch in batches(items, lambda located: size_of(located.item)):
            under_way.append(batch)
            yield [located.item for located in batch]

    for written in workers.map_batches(partial(write_batch, offsets), tasks()):
        for located, sentences in zip(under_way.popleft(), written, strict=True):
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


def report(totals: Totals) -> None:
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
    if totals["renamed"]:
        log.warning(
            "%s had an earlier one's sent_id, and got the file's name too",
            plural(totals["renamed"], "sentence"),
        )
