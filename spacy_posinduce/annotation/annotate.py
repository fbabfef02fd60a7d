"""Annotating files a batch at a time, as one stream of CoNLL-U."""

import logging
import time
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache, partial
from itertools import chain
from pathlib import Path

from ..files.decoding import list_files
from ..formats.annotated.conllu import Record, format_record
from ..util.dask import connect
from ..util.errors import InputError
from ..util.messages import plural
from ..util.progress import SECONDS_BETWEEN_REPORTS
from .analysis import Item, batches, size_of
from .inputs import InputOptions, Located, read_items
from .numbering import Numbering, short_names
from .offsets import Aligner
from .workers import Workers
from .writing import Annotator, Pipeline, Written

log = logging.getLogger(__name__)

_LONG_SENTENCE = 150  # words
_WARNINGS = {
    "overwritten": (
        "cell",
        "The output differs from the input in %s that it had filled; --keep keeps them",
    ),
    "long": (
        "sentence",
        f"No end was found for %s of over {_LONG_SENTENCE} words. Put each on a line of its own, "
        "and give --sentence-per-line",
    ),
    "renamed": ("sentence", "%s had an earlier one's sent_id, and got a longer one"),
}

Totals = Counter[str]  # of words, overwritten cells, long sentences and renamed ones


def annotate_files(
    pipeline: Pipeline,
    paths: list[Path],
    encoding: str | None = None,
    jobs: int = 0,
    plain: bool = False,
    offsets: bool = False,
    scheduler: str | None = None,
    numbering: Numbering | None = None,
    tag_map: Path | None = None,
) -> Iterator[str]:
    """Annotate files and folders, and yield each sentence's CoNLL-U without its blank line.

    With `plain`, each file is read as plain text whatever it looks like.
    """
    annotator = Annotator(pipeline)
    annotator.nlp()  # A bad pipeline is reported before any text is read.
    files, options = (
        list_files(paths),
        InputOptions(encoding, plain, pipeline.tokenized, offsets, tag_map),
    )
    numbering, totals = numbering or Numbering(short_names(files), len(files) > 1), Totals()
    with open_workers(annotator, jobs, scheduler) as workers:
        yield from annotate(workers, files, options, numbering, totals)
    if not totals["words"]:
        raise InputError("the text holds no words", ", ".join(map(str, paths)))
    report(totals)


@contextmanager
def open_workers(annotator: Annotator, jobs: int, scheduler: str | None) -> Iterator[Workers]:
    """Yield workers on the Dask cluster at `scheduler`, or if there is none on this machine."""
    if not scheduler:
        yield Workers(annotator, jobs)
        return
    with connect(scheduler) as cluster:
        from .on_dask import DaskWorkers, PipelineCopy  # It needs Dask, which `connect` has found.

        with cluster.plugged_in(plugin := PipelineCopy(annotator), annotator.call_id):
            plugin.files.clear()
            yield DaskWorkers(annotator, cluster)


def annotate(
    workers: Workers, files: list[Path], options: InputOptions, numbering: Numbering, totals: Totals
) -> Iterator[str]:
    """Yield the CoNLL-U of each sentence of the files, with its ID. Add its counts to `totals`."""
    annotator, reported = workers.annotator, time.monotonic()
    aligner_of = lru_cache(maxsize=1)(
        lambda path: Aligner(path, options.encoding, path == files[-1])
    )
    streams = (read_items(p, options, annotator.pipeline.options, annotator.nlp) for p in files)
    for (path, row, item, line), sentence in _write_all(workers, streams, options.offsets):
        is_conllu = isinstance(item, Record) and item.words[0].line > 0
        comments = numbering.comments(sentence.comments, path, row, is_conllu, line)
        body = sentence.body
        lines = body if isinstance(body, str) else format_record(aligner_of(path).align(body))
        yield "".join(f"{comment}\n" for comment in comments) + lines
        totals.update(words=sentence.words, overwritten=sentence.overwritten)
        has_given_end = isinstance(item, Record) or annotator.pipeline.options.sentence_per_line
        totals["long"] += sentence.words > _LONG_SENTENCE and not has_given_end
        if time.monotonic() > reported + SECONDS_BETWEEN_REPORTS:
            log.info("Annotated %s", plural(totals["words"], "word"))
            reported = time.monotonic()
    totals["renamed"] += numbering.renamed


def _write_all(
    workers: Workers, streams: Iterable[Iterable[Located]], offsets: bool
) -> Iterator[tuple[Located, Written]]:
    """Send the files' items to the workers in batches, and yield each sentence with its item."""
    under_way: deque[list[Located]] = deque()

    def tasks() -> Iterator[list[Item]]:
        for batch in batches(chain.from_iterable(streams), lambda located: size_of(located.item)):
            under_way.append(batch)
            yield [located.item for located in batch]

    for written in workers.map_batches(partial(Annotator.write_batch, as_records=offsets), tasks()):
        for located, sentences in zip(under_way.popleft(), written, strict=True):
            yield from ((located, sentence) for sentence in sentences)


def report(totals: Totals) -> None:
    """Log how many words were annotated, and warn of what `totals` counted besides."""
    log.info("Annotated %s in all", plural(totals["words"], "word"))
    for name, (noun, message) in _WARNINGS.items():
        if totals[name]:
            log.warning(message, plural(totals[name], noun))
