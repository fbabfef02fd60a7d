"""Doing a job in short steps, so that the server can take turns among its requests."""

from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from ..annotation.analysis import (
    analyse_batch,
    batches,
    check_options,
    is_begun,
    size_of,
    with_mark,
)
from ..annotation.given import with_text
from ..annotation.inputs import InputOptions, Located, read_items
from ..annotation.numbering import Numbering
from ..annotation.offsets import Aligner
from ..files.decoding import read_lines
from ..files.memory import in_memory
from ..formats.annotated.checks import check_completable
from ..formats.annotated.conllu import Record, Token, parse_records
from ..formats.start import Start
from ..formats.text.wrapping import paragraphs, wrapped_width
from ..ml.blas import use_numpy_blas
from ..util.errors import MAX_WORD_LENGTH, InputError
from .jobs import CONLLU, HORIZONTAL, NORMALIZED_SPACES, PLAINTEXT, PRESEGMENTED, RANGES, Job
from .models import TOKENIZER
from .results import write_sentence

_CHARACTERS_A_STEP = 2000
# A sentence is analysed in one step, and its given arcs take memory by the square of its length.
MOST_WORDS = 1000


def steps(job: Job) -> Iterator[str]:
    """Yield the job's result in parts, each of which takes little time."""
    path, lines = in_memory(job.data, "the data"), job.data.splitlines()
    numbering = Numbering({path: ""}, names_files=False, lines=lines)
    has_spacing = RANGES in job.flags or (
        job.output == PLAINTEXT and NORMALIZED_SPACES not in job.flags
    )
    aligner = Aligner(path, None) if has_spacing and job.input == TOKENIZER else None
    items, is_first = _items(job, path, aligner is not None), True
    for batch in batches(items, lambda located: size_of(located.item), _CHARACTERS_A_STEP):
        parts = []
        for (_, row, _, line), record in _analysed(job, batch):
            comments = numbering.comments(record.comments, path, row, job.input == CONLLU, line)
            record = (aligner.align(record) if aligner else record)._replace(comments=comments)
            parts.append(write_sentence(record, job, is_first))
            is_first = False
        yield "".join(parts)


def _analysed(job: Job, batch: list[Located]) -> list[tuple[Located, Record]]:
    """Analyse a batch. Whatever the client gave is kept."""
    items = [located.item for located in batch]
    options = job.options._replace(keep=any(map(is_begun, items)))
    with use_numpy_blas():
        # A pipeline that has no confidences simply gives none.
        check_options(nlp := job.model.annotator.nlp(), options._replace(confidence=False))
        analysed = zip(batch, analyse_batch(nlp, items, options), strict=True)
        pairs = [(located, record) for located, records in analysed for record in records]
    if not (options.tagger or options.parser):
        return pairs
    return [(located, with_mark(located.item, record, options)) for located, record in pairs]


def _items(job: Job, path: Path, offsets: bool) -> Iterator[Located]:
    """Yield the passages or sentences of the data. Text is never taken for another format."""
    if job.input == TOKENIZER:
        yield from _passages(job, path, offsets)
        return
    lines = read_lines(path)
    records = parse_records(lines, path) if job.input == CONLLU else _word_lists(lines, job.input)
    for record in records:
        _check_size(record.forms(), path, record.words[0].line)
        check_completable(record.words, path)
        yield Located(path, "", with_text(record))


def _passages(job: Job, path: Path, offsets: bool) -> Iterator[Located]:
    if PRESEGMENTED in job.flags:
        for number, line in enumerate(read_lines(path), 1):
            _check_size([word[:1] for word in line.split()], path, number)
    elif width := wrapped_width(Start(path).lines):
        path = in_memory("\n".join(paragraphs(read_lines(path), width)), path.name)
    reading = InputOptions(plain=True, offsets=offsets)
    return read_items(path, reading, job.options, job.model.annotator.nlp)


def _word_lists(lines: Iterator[str], layout: str) -> Iterator[Record]:
    """Read a sentence a line, with a no-break space for one in a word; or else a word a line."""
    numbered = enumerate(lines, 1)
    if layout == HORIZONTAL:
        rows = ((n, line.replace("\t", " ").split(" ")) for n, line in numbered)
        sentences = ([(n, form.replace("\xa0", " ")) for form in forms] for n, forms in rows)
    else:
        runs = groupby(numbered, lambda pair: bool(pair[1].strip()))
        sentences = ([(n, line.split("\t")[0]) for n, line in run] for _, run in runs)
    for sentence in sentences:
        if words := [Token(" ".join(form.split()), line=n) for n, form in sentence if form.strip()]:
            yield Record(words)


def _check_size(forms: list[str], path: Path, line: int) -> None:
    if len(forms) > MOST_WORDS:
        raise InputError(
            f"a sentence has over {MOST_WORDS:,} words, which is the limit", path, line
        )
    if any(len(form) > MAX_WORD_LENGTH for form in forms):
        raise InputError(f"a word is over {MAX_WORD_LENGTH:,} characters long", path, line)
