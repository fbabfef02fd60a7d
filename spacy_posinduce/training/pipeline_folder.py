"""The folder of a trained pipeline: what goes into it, and what it takes from the last one."""

from contextlib import suppress
from pathlib import Path

from spacy.language import Language

from ..annotation.given import TAG_HINTS
from ..files.atomic import atomic_path, write_bytes, write_json
from ..formats.annotated.sentence_keys import ANNOTATED
from ..lexicon.lexicon import Lexicon
from ..lexicon.packing import lexicon_to_bytes
from ..pipeline.special_cases import copy_corrections, read_meta
from ..util.errors import InputError
from .material import Trained

LEXICON, RECORD, LOG = "lexicon", "training.json", "training.log"
# spaCy gives these a blank value, and leaves them to a person.
_PERSONS_FIELDS = {"name", "version", "description", "author", "email", "url", "license"}
# Only some trainings fill these. Any other field that the new pipeline lacks is a person's.
_TRAINED_FIELDS = {"encoder", "performance", "scores", "sources", ANNOTATED, TAG_HINTS}


def write_pipeline(folder: Path, trained: Trained, lexicon: Lexicon | None = None) -> None:
    """Save the pipeline with its notes and log, and with the whole lexicon for `explain`."""
    carry_over(folder, trained.nlp)
    with atomic_path(folder) as draft:
        trained.nlp.to_disk(draft)
        write_json(draft / RECORD, trained.notes)
        if trained.log:
            write_bytes(draft / LOG, trained.log.encode())
        if lexicon:
            write_bytes(draft / LEXICON, lexicon_to_bytes(lexicon))


def carry_over(earlier: Path, nlp: Language) -> None:
    """Copy a person's special cases and fields of meta.json from a pipeline that we trained."""
    if not (earlier / RECORD).exists():
        return
    for field, value in read_meta(earlier).items():
        if field in _PERSONS_FIELDS or not (field in nlp.meta or field in _TRAINED_FIELDS):
            nlp.meta[field] = value
    with suppress(InputError):  # A tokenizer that we cannot read is still kept, as any file is.
        copy_corrections(earlier, nlp)
