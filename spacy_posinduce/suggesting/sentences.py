"""`posinduce suggest --sentences`: analysed sentences for a person to correct."""

import logging
import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from random import Random

from spacy.language import Language

from ..annotation.analysis import (
    AnalysisOptions,
    Item,
    analyse_batch,
    batches,
    check_options,
    is_begun,
    size_of,
    with_mark,
)
from ..annotation.inputs import InputOptions, read_items
from ..annotation.loading import load_pipeline
from ..annotation.numbering import Numbering
from ..corpus.sources import Text
from ..files.decoding import list_files
from ..formats.annotated.conllu import Record
from ..formats.annotated.model_mark import without_model_cells
from ..formats.annotated.sentence_keys import ANNOTATED, record_key
from ..formats.hints import Hints
from ..ml.blas import use_numpy_blas
from ..pipeline.glosser import glosser_of
from ..treebanks.splits import read_splits
from ..util.errors import InputError
from ..util.messages import plural
from ..util.progress import with_progress
from .choosing import choose_sentences
from .morphemes import Wanted, wanted_morphemes

log = logging.getLogger(__name__)


_CONFIDENT = AnalysisOptions(confidence=True)
_KEEPING = _CONFIDENT._replace(keep=True)
# So much is analysed, drawn evenly from the whole text.
_CHARACTERS = 600_000
_MORPHEMES_NAMED = 15


def suggest_sentences(
    pipeline: str, text: Text, n: int, treebanks: Sequence[Path], random_seed: int
) -> list[Record]:
    """Analyse a sample of the text, and return the `n` sentences most worth correcting.

    Sentences that the pipeline was trained on, or that are in `treebanks`, are passed over.
    Whatever a person gave stays, as with `annotate --keep`.
    """
    with use_numpy_blas():
        nlp = load_pipeline(pipeline, text.lang, text.tokenized)
        check_options(nlp, _CONFIDENT)
        annotated = set(nlp.meta.get(ANNOTATED, "").split())
        if treebanks:
            splits = read_splits(treebanks, Hints(text.encoding)).values()
            annotated.update(record_key(record) for split in splits for record in split)
        items = _sample(_items(nlp, text), Random(random_seed))
        analysed = list(_analyse(nlp, items))
    records = [record for _, record in analysed]
    if (pipe := glosser_of(nlp)) and (wanted := wanted_morphemes(records, pipe.glosser)):
        names = ", ".join(f"{own.morpheme} ({own.uses:,})" for own in wanted[:_MORPHEMES_NAMED])
        log.info("The commonest morphemes with no gloss: %s. --morphemes makes a sheet", names)
    chosen = [analysed[i] for i in choose_sentences(records, n, annotated)]
    if not chosen:
        raise InputError(
            "holds no sentence that is not yet annotated", ", ".join(map(str, text.paths))
        )
    if len(chosen) < n:
        log.warning(
            "The text has only %s that are not yet annotated", plural(len(chosen), "sentence")
        )
    return _with_ids([with_mark(item, record, _KEEPING) for item, record in chosen])


def suggest_morphemes(pipeline: str, text: Text, n: int, random_seed: int) -> list[Wanted]:
    """Gloss a sample of the text, and return the `n` commonest morphemes that have no gloss."""
    with use_numpy_blas():
        nlp = load_pipeline(pipeline, text.lang, text.tokenized)
        if not (pipe := glosser_of(nlp)):
            raise InputError("has no glosser; train it on glossed text", pipeline)
        analysed = _analyse(nlp, _sample(_items(nlp, text), Random(random_seed)))
        wanted = wanted_morphemes((record for _, record in analysed), pipe.glosser)
    if not wanted:
        raise InputError("holds no morpheme that lacks a gloss", ", ".join(map(str, text.paths)))
    return wanted[:n]


def _items(nlp: Language, text: Text) -> Iterator[Item]:
    """Yield the passages or sentences of all the text's files, less any cells a model filled."""
    options = InputOptions(text.encoding, text.plain, text.tokenized)
    for path in list_files(text.paths):
        for item in (located.item for located in read_items(path, options, _KEEPING, lambda: nlp)):
            if isinstance(item, Record):
                yield without_model_cells(item)
            else:
                yield item._replace(opens_paragraph=False)


def _analyse(nlp: Language, items: list[Item]) -> Iterator[tuple[Item, Record]]:
    """Yield each analysed sentence with the item that it came from, keeping any given cells."""
    in_order = with_progress(sorted(items, key=is_begun), "Analysing the text")
    for keeps, group in groupby(in_order, is_begun):
        options = _KEEPING if keeps else _CONFIDENT
        check_options(nlp, options)
        for batch in batches(group, size_of):
            for item, records in zip(batch, analyse_batch(nlp, batch, options), strict=True):
                yield from ((item, record) for record in records)


def _sample(items: Iterator[Item], rng: Random) -> list[Item]:
    """Draw an even random sample of the items, of up to 600,000 characters, in one pass.

    Whenever there is too much, half is let go, and later items are taken half as often.
    """
    kept: list[Item] = []
    size, chance = 0, 1.0
    for item in items:
        if rng.random() < chance:
            kept.append(item)
            size += size_of(item)
        if size > _CHARACTERS:
            kept, chance = [old for old in kept if rng.random() < 0.5], chance / 2
            size = sum(map(size_of, kept))
    return kept


def _with_ids(records: list[Record]) -> list[Record]:
    """Give each sentence a unique `sent_id`, which is its own unless an earlier one had that.

    One that has no ID gets a hash of its words, so no later file of suggestions repeats it.
    """
    numbering, found = Numbering({Path(): ""}, names_files=False), []
    for record in records:
        comments = record.comments
        if not record.comment("sent_id"):
            others = (line for line in comments if not re.match("# *sent_id *=", line))
            comments = [f"# sent_id = {record_key(record)}", *others]
        found.append(record._replace(comments=numbering.comments(comments, Path(), "", True)))
    return found
