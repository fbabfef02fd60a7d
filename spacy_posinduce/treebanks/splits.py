"""Reading treebanks as train, dev and test splits."""

import logging
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..formats.annotated.checks import check_has_words, check_sentence
from ..formats.annotated.conllu import Record
from ..formats.annotated.fine_tags import apply_tag_map
from ..formats.annotated.glossed import analysis_of, has_glosses
from ..formats.annotated.model_mark import is_uncorrected, warn_of_uncorrected
from ..formats.annotated.slips import refuse_unreadable
from ..formats.annotated.twt import read_twt
from ..formats.hints import Hints
from ..formats.reading import read_annotated_files
from ..formats.registry import annotated_format
from ..util.errors import InputError
from ..util.messages import plural, some
from .copies import number_sentences
from .files import SPLITS, folder_files, is_twt, split_of, treebank_files

log = logging.getLogger(__name__)

# With fewer words, the choice of weights by dev is a choice by its noise.
LEAST_DEV_WORDS = 1000
LEAST_SENTENCES = 5
# The sentence of every ten that a missing split takes.
_PLACE_IN_TEN = {"dev": 8, "test": 9}

Splits = dict[str, list[Record]]


class SplitFile(NamedTuple):
    """One file of a treebank, as it was read."""

    path: Path
    split: str
    records: list[Record]
    slips: int = 0  # how many likely ones were named


def read_splits(sources: Sequence[Path], hints: Hints, dev: Sequence[Path] = ()) -> Splits:
    """Read treebank files or folders into checked train, dev and test sentences."""
    return join_files(read_files(sources, hints, dev))


def read_files(sources: Sequence[Path], hints: Hints, dev: Sequence[Path] = ()) -> list[SplitFile]:
    """Read and check the files of treebanks, each with its split.

    A file's name gives its split. If no file is for training, all are. The files of `dev` are dev
    whatever their names.
    """
    if len(sources) == 1 and is_twt(sources[0]):
        return [SplitFile(sources[0], *pair) for pair in read_twt(sources[0]).items()]
    files = {path: split_of(path, source) for source in sources for path in _files_to_read(source)}
    held_out = [path for source in dev for path in _files_to_read(source)]
    files = {path: split for path, split in files.items() if not any(map(path.samefile, held_out))}
    if "train" not in files.values():
        log.warning("No file is for training, so those named for dev and test are trained on")
        files = dict.fromkeys(files, "train")
    files |= dict.fromkeys(held_out, "dev")
    found = read_annotated(list(files), hints)
    return [SplitFile(path, split, found[path]) for path, split in files.items()]


def join_files(files: list[SplitFile]) -> Splits:
    """Gather the files' sentences by their split."""
    return {s: [r for file in files if file.split == s for r in file.records] for s in SPLITS}


def hold_out(splits: Splits, wanted: Sequence[str]) -> Splits:
    """Move a tenth of the training sentences to each wanted split that is empty.

    Copies of a sentence stay together. With under 10,000 training words, nothing is moved.
    """
    train, missing = splits["train"], [split for split in wanted if not splits[split]]
    if not missing:
        return splits
    names = " or ".join(missing)
    if sum(len(record.words) for record in train) < 10 * LEAST_DEV_WORDS:
        log.info("There is no %s split, and too little to hold any out", names)
        return splits
    log.warning("There is no %s split, so each takes a tenth of the training data", names)
    places = {_PLACE_IN_TEN[split]: split for split in missing}
    dealt: Splits = {split: [] for split in ("train", *missing)}
    for number, record in zip(number_sentences(train), train, strict=True):
        dealt[places.get(number % 10, "train")].append(record)
    return splits | dealt


def report_splits(splits: Splits) -> None:
    """Log the size of each split that is not empty."""
    for split, records in splits.items():
        if records:
            log.info("%s: %s", split, describe(records))


def describe(records: list[Record]) -> str:
    """Summarise sentences for the log: how many there are, with trees, untagged or uncorrected."""
    words = sum(len(record.words) for record in records)
    trees = sum(map(Record.has_tree, records))
    said = f"{plural(len(records), 'sentence')} ({plural(words, 'word')}), {trees:,} with trees"
    if blank := sum(not (word.upos or word.xpos) for record in records for word in record.words):
        said += f"; {plural(blank, 'word')} with no tag"
    if has_glosses(records):
        glossed = sum(analysis_of(word).is_glossed for record in records for word in record.words)
        said += f"; {glossed:,} with glosses"
    if uncorrected := sum(map(is_uncorrected, records)):
        said += f"; {uncorrected:,} just as a model wrote them"
    return said


def check_size(train: list[Record], source: Path | str) -> None:
    """Raise InputError if there are too few sentences to train on."""
    if len(train) < LEAST_SENTENCES:
        size = plural(len(train), "sentence")
        cause = f"has {size} to train on, and {LEAST_SENTENCES} are the least"
        raise InputError(f"{cause}. Annotate more, or give it as a seed", source)


def has_tags(records: list[Record]) -> bool:
    return any(word.upos or word.xpos for record in records for word in record.words)


def check_annotation(train: list[Record], source: Path | str) -> None:
    """Refuse training sentences with no tags or glosses, and warn of empty columns."""
    words = [word for record in train for word in record.words]
    if not has_tags(train):
        if not has_glosses(train):
            raise InputError("the training words have no tags", source)
        log.warning(
            "%s has no parts of speech, so it teaches words and glosses, and no tags", source
        )
        return
    columns = {"FEATS": "feats", "lemmas": "lemma", "trees": "deprel"}
    lacking = [name for name, field in columns.items() if not any(getattr(w, field) for w in words)]
    if lacking:
        log.warning("%s has no %s, so it teaches and scores none", source, " or ".join(lacking))


def _files_to_read(source: Path) -> list[Path]:
    """Return a source's annotated files, and warn of any others in its folder."""
    files = treebank_files(source)
    if source.is_dir() and (others := [p.name for p in folder_files(source) if p not in files]):
        message = "%s: not read, since it is neither CoNLL-U nor tagged or glossed text: %s"
        log.warning(message, source, some(others))
    return files


def read_annotated(files: list[Path], hints: Hints) -> dict[Path, list[Record]]:
    """Read and check each annotated file, and return its sentences by its path."""
    found = {path: records for path, _, records in read_annotated_files(files, hints)}
    for path, records in found.items():
        if not records:
            raise InputError("holds no sentence", path)
        check_has_words(records, path)
        if not annotated_format(path, hints).document:
            apply_tag_map(records, hints.tags, path)
    refuse_unreadable(found)
    for path, records in found.items():
        for record in records:
            check_sentence(record.words, path)
        warn_of_uncorrected(records, path)
    return {path: found[path] for path in files}
