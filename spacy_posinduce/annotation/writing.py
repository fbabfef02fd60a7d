"""What a worker does: with a pipeline of its own, it turns a batch into CoNLL-U sentences."""

import gc
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from spacy.language import Language

from ..formats.annotated.conllu import Record, format_record
from ..formats.annotated.model_mark import is_uncorrected, marked
from ..ml.blas import use_numpy_blas
from .analysis import AFRESH, Item, Manner, analyse_batch, set_manner
from .loading import load_pipeline
from .records import given_cells

# A Vocab keeps every word that it meets, so on a long text the pipeline is loaded afresh.
_MOST_NEW_LEXEMES = 200_000


@dataclass(frozen=True)
class Pipeline:
    """What `load_pipeline` takes, so that each worker can load its own copy."""

    source: str
    lang: str = "xx"
    tokenized: bool = False
    manner: Manner = AFRESH
    copy: str = field(default="", compare=False)  # on another machine, where the source is


class _Loaded(NamedTuple):
    nlp: Language
    most_lexemes: int


class Written(NamedTuple):
    """A sentence from a worker. Lines cost the caller less than a Record, unless it needs one."""

    comments: Sequence[str]
    body: str | Record
    words: int
    overwritten: int  # cells that were given, and are now otherwise


@lru_cache(maxsize=1)
def _load(pipeline: Pipeline) -> _Loaded:
    with use_numpy_blas():
        nlp = load_pipeline(pipeline.copy or pipeline.source, pipeline.lang, pipeline.tokenized)
    set_manner(nlp, pipeline.manner)
    return _Loaded(nlp, len(nlp.vocab) + _MOST_NEW_LEXEMES)


def loaded(pipeline: Pipeline) -> Language:
    """Callers must not hold on to it, or there will be two in memory."""
    if len(_load(pipeline).nlp.vocab) > _load(pipeline).most_lexemes:
        unload()
    return _load(pipeline).nlp


def pipeline_files(pipeline: Pipeline) -> dict[str, Path]:
    """By their paths from the folder that holds it. A lexicon is one file."""
    top = (loaded(pipeline).path or Path(pipeline.source)).resolve()
    found = sorted(filter(Path.is_file, [top, *top.rglob("*")]))
    return {path.relative_to(top.parent).as_posix(): path for path in found}


def unload() -> None:
    _load.cache_clear()
    gc.collect()  # The tokenizer's caches refer to their owner.


def write_batch(as_records: bool, pipeline: Pipeline, batch: list[Item]) -> list[list[Written]]:
    """Each item's sentences."""
    with use_numpy_blas():
        analysed = zip(batch, analyse_batch(loaded(pipeline), batch, pipeline.manner), strict=True)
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
