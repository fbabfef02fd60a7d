"""The low-resource settings of docs/results.md, from a UD treebank's own files."""

from pathlib import Path

from ..formats.annotated.conllu import conllu_files, read_records, write_records
from ..treebanks.files import treebank_name
from ..util.errors import InputError

_TRAIN_PERCENT = 85


def write_small_treebank(source: Path, folder: Path) -> Path:
    """Write a small treebank: the official dev file cut into train and dev, and the test file."""
    files = {
        path.name.rpartition("-ud-")[2].partition(".")[0]: path for path in conllu_files(source)
    }
    if not {"dev", "test"} <= set(files):
        raise InputError("needs files named *-ud-dev.conllu and *-ud-test.conllu", source)
    dev, test = (list(read_records(files[split])) for split in ("dev", "test"))
    cut, name = len(dev) * _TRAIN_PERCENT // 100, f"{treebank_name(source)}_small"
    for split, records in {"train": dev[:cut], "dev": dev[cut:], "test": test}.items():
        write_records(folder / name / f"{name}-ud-{split}.conllu", records)
    return folder / name
