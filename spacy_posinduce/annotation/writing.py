"""What a worker does: it loads the pipeline for one call, and turns batches into CoNLL-U."""

import gc
import uuid
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from spacy.language import Language

from ..formats.annotated.conllu import Record, Token, format_record, misc_value
from ..formats.annotated.glossed import MGLOSS, MSEG, UNKNOWN
from ..formats.annotated.model_mark import is_uncorrected, without_model_cells
from ..ml.blas import use_numpy_blas
from ..util.compiled import interpreted
from .analysis import (
    DEFAULT_OPTIONS,
    AnalysisOptions,
    Item,
    analyse_batch,
    check_options,
    size_of,
    with_mark,
)
from .loading import load_pipeline, splitting_at_spaces, without_unused_attributes
from .records import given_cells

# A Vocab keeps every word that it meets, so on a long text the pipeline is loaded afresh.
_MOST_NEW_LEXEMES = 200_000
_STRINGS_A_LEXEME = 3
# Plain Python analyses a shorter text before numba would have started.
_BRIEF_CHARACTERS = 1000


class Pipeline(NamedTuple):
    """A pipeline, or the path or name to load it from, and the options to annotate with."""

    source: str | Language
    lang: str = "xx"  # for a lexicon
    tokenized: bool = False
    options: AnalysisOptions = DEFAULT_OPTIONS


class Written(NamedTuple):
    """An analysed sentence, as a worker sends it back."""

    comments: Sequence[str]
    body: str | Record  # CoNLL-U text, or a Record if offsets are still to be added
    words: int
    overwritten: int  # cells that a person had filled, and that now hold something else


class Annotator:
    """Holds the loaded pipeline for the length of one call. Each worker process loads its own."""

    def __init__(self, pipeline: Pipeline, call_id: str = "") -> None:
        self.pipeline, self.call_id = pipeline, call_id or uuid.uuid4().hex
        self._nlp: Language | None = None
        self._most_lexemes = float("inf")
        # Whoever has loaded a pipeline may call again, and then numba pays from the start.
        self._brief_characters = _BRIEF_CHARACTERS if isinstance(pipeline.source, str) else 0
        self._characters = 0

    def __reduce__(self) -> tuple[Any, ...]:
        return _annotator_in_worker, (self.pipeline, self.call_id)

    def nlp(self) -> Language:
        """Return the pipeline, loading it the first time and whenever its Vocab has grown large.

        Callers must not hold on to it, or there will be two in memory.
        """
        if (nlp := self._nlp) and _size(nlp) > self._most_lexemes:
            nlp = self._nlp = None
            gc.collect()  # The tokenizer's caches refer to their owner.
        nlp = self._nlp = nlp or self._load()
        return nlp

    def files(self) -> dict[str, Path]:
        """Return the pipeline's files, by their paths from its parent folder. A lexicon is one."""
        top = (self.nlp().path or Path(str(self.pipeline.source))).resolve()
        found = sorted(filter(Path.is_file, [top, *top.rglob("*")]))
        return {path.relative_to(top.parent).as_posix(): path for path in found}

    def write_batch(self, batch: list[Item], as_records: bool) -> list[list[Written]]:
        """Analyse a batch, and return each item's sentences as text, or `as_records`."""
        options = self.pipeline.options
        self._characters += sum(map(size_of, batch))
        with use_numpy_blas(), interpreted(self._characters < self._brief_characters):
            analysed = zip(batch, analyse_batch(self.nlp(), batch, options), strict=True)
            return [[_write(item, r, options, as_records) for r in own] for item, own in analysed]

    def _load(self) -> Language:
        source, lang, tokenized, options = self.pipeline
        if isinstance(source, str):
            with use_numpy_blas():
                nlp = without_unused_attributes(load_pipeline(source, lang, tokenized))
            self._most_lexemes = _size(nlp) + _MOST_NEW_LEXEMES
        else:
            nlp = splitting_at_spaces(source) if tokenized else source
        check_options(nlp, options)
        return nlp


def _size(nlp: Language) -> int:
    """Count a Vocab's words, or their worth in strings, since given labels add those alone."""
    return max(len(nlp.vocab), len(nlp.vocab.strings) // _STRINGS_A_LEXEME)


@lru_cache(maxsize=1)
def _annotator_in_worker(pipeline: Pipeline, call_id: str) -> Annotator:
    """Return the same Annotator for all of one call's tasks, and a new one for the next call's."""
    return Annotator(pipeline, call_id)


def _cells(word: Token) -> set[tuple[str, Any]]:
    """Return a word's filled cells by name, leaving out glosses that are still to complete."""
    glossed = ((name, misc_value(word.misc, name)) for name in (MSEG, MGLOSS) if name in word.misc)
    return {*given_cells(word).items(), *(cell for cell in glossed if UNKNOWN not in cell[1])}


def _write(item: Item, record: Record, options: AnalysisOptions, as_record: bool) -> Written:
    """Mark the model's cells in `record`, format it, and count the item's cells that it changed."""
    record, overwritten = with_mark(item, record, options), 0
    if isinstance(item, Record) and not is_uncorrected(item):
        pairs = zip(without_model_cells(item).words, record.words, strict=True)
        overwritten = sum(len(_cells(a) - _cells(b)) for a, b in pairs)
    bare = record._replace(comments=())
    body = bare if as_record else format_record(bare)
    return Written(record.comments, body, len(record.words), overwritten)
