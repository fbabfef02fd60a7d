"""`posinduce suggest --sentences`: analysed sentences for a person to correct."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from random import Random

from spacy.language import Language

from ..annotation.analysis import AnalysisOptions, Item, analyse, check_options, size_of
from ..annotation.inputs import InputOptions, read_items
from ..annotation.loading import load_pipeline
from ..corpus.sources import Text
from ..files.decoding import list_files
from ..formats.annotated.conllu import Record, is_conllu, read_records, write_records
from ..formats.annotated.model_mark import is_uncorrected, marked
from ..formats.annotated.sentence_keys import ANNOTATED, record_key
from ..formats.hints import Hints
from ..ml.blas import use_numpy_blas
from ..treebanks.splits import read_splits
from ..util.errors import InputError
from ..util.messages import plural
from ..util.progress import with_progress
from .choosing import choose_sentences

log = logging.getLogger(__name__)


_CONFIDENT = AnalysisOptions(confidence=True)
# So much is analysed, drawn evenly from the whole text.
_CHARACTERS = 600_000


def write_sentences(
    output: Path, pipeline: str, text: Text, n: int, treebanks: Sequence[Path], random_seed: int
) -> None:
    """Write the result of `suggest_sentences` as CoNLL-U, unless `output` has been worked on."""
    _refuse_corrected(output)
    write_records(output, records := suggest_sentences(pipeline, text, n, treebanks, random_seed))
    advice = "Correct them, and give them to `train --treebank`"
    log.info("Wrote %d sentences to %s. %s", len(records), output, advice)


def suggest_sentences(
    pipeline: str, text: Text, n: int, treebanks: Sequence[Path], random_seed: int
) -> list[Record]:
    """Analyse a sample of the text, and return the `n` sentences most worth correcting.

    Sentences that the pipeline was trained on, or that are in `treebanks`, are passed over.
    """
    with use_numpy_blas():
        nlp = load_pipeline(pipeline, text.lang, text.tokenized)
        check_options(nlp, _CONFIDENT)
        annotated = set(nlp.meta.get(ANNOTATED, "").split())
        if treebanks:
            splits = read_splits(treebanks, Hints(text.encoding)).values()
            annotated.update(record_key(record) for split in splits for record in split)
        items = _sample(_items(nlp, text), Random(random_seed))
        records = list(analyse(nlp, with_progress(items, "Analysing the text"), _CONFIDENT))
    chosen = [records[i] for i in choose_sentences(records, n, annotated)]
    if not chosen:
        raise InputError(
            "holds no sentence that is not yet annotated", ", ".join(map(str, text.paths))
        )
    if len(chosen) < n:
        log.warning(
            "The text has only %s that are not yet annotated", plural(len(chosen), "sentence")
        )
    return [marked(_with_id(record)) for record in chosen]


def _refuse_corrected(path: Path) -> None:
    """Raise an InputError if the file holds anything but a model's uncorrected sentences."""
    if not path.is_file() or not path.stat().st_size:
        return
    with suppress(InputError):
        if is_conllu(path) and all(map(is_uncorrected, read_records(path))):
            return
    raise InputError("this file has been worked on; choose another name for the output", path)


def _items(nlp: Language, text: Text) -> Iterator[Item]:
    """Yield the passages or sentences of all the text's files."""
    options = InputOptions(text.encoding, text.plain, text.tokenized)
    for path in list_files(text.paths):
        yield from (located.item for located in read_items(path, options, _CONFIDENT, lambda: nlp))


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


def _with_id(record: Record) -> Record:
    """Replace the sentence's comments with just its `sent_id` and its text.

    One that has no ID gets a hash of its words, so no later file of suggestions repeats it.
    """
    given = record.comment("sent_id") or record_key(record)
    return record._replace(comments=[f"# sent_id = {given}", f"# text = {record.comment('text')}"])
