"""Reading support treebanks, and who is to be credited for them."""

import re
from collections.abc import Sequence
from itertools import chain
from pathlib import Path

from ..crosslingual.trees import Support, is_usable
from ..files.decoding import read_lines
from ..formats.annotated.conllu import Record, Sentence
from ..formats.hints import Hints
from ..formats.reading import read_treebank
from ..util.errors import InputError
from .files import is_twt, split_of, treebank_files, treebank_name
from .splits import read_annotated, read_splits

UNSTATED = "not stated"
_TWT_CREDIT = {"license": "Apache 2.0", "author": "Google Research"}
# The lines of the machine-readable part of a UD README, by spaCy's key for each.
_FIELDS = {"license": "License", "author": "Contributors"}


def read_support(sources: Sequence[Path]) -> Support:
    """Read the training sentences of each support treebank."""
    return Support([_trees(source) for source in sources])


def support_files(sources: Sequence[Path]) -> list[Path]:
    """Return the files that `read_support` reads."""
    return [path for source in sources for path in _training_files(source)]


def held_back(source: Path) -> dict[Path, int]:
    """Count the trees in each of a treebank's files that `read_support` does not read."""
    files = [path for path in treebank_files(source) if path not in _training_files(source)]
    return {path: _count_trees(path) for path in files}


def credit(source: Path) -> dict[str, str]:
    """Return a treebank's name, licence and authors, for `sources` in a pipeline's meta."""
    name = {"name": treebank_name(source)}
    if is_twt(source):
        return name | _TWT_CREDIT
    folder = source if source.is_dir() else source.parent
    notes = "\n".join(line for path in sorted(folder.glob("README*")) for line in _lines(path))
    found = {key: re.findall(rf"(?m)^{field}: *(\S.*)", notes) for key, field in _FIELDS.items()}
    if not found["license"]:
        lines = [line for path in sorted(folder.glob("LICEN[CS]E*")) for line in _lines(path)]
        found["license"] = list(filter(str.strip, lines))[:1]
    return name | {key: values[-1].strip() if values else UNSTATED for key, values in found.items()}


def _count_trees(path: Path) -> int:
    """Count a file's trees. One that cannot be read has none, since nothing depends on it."""
    try:
        return sum(map(Record.has_tree, read_treebank(path)))
    except InputError:
        return 0


def _lines(path: Path) -> list[str]:
    """Return a file's lines, read as Latin-1 unless they are Unicode; none for a folder."""
    return list(read_lines(path, "latin-1")) if path.is_file() else []


def _training_files(source: Path) -> list[Path]:
    """Return a treebank's training files, or all its files if none is for training."""
    files = treebank_files(source)
    return [path for path in files if split_of(path, source) == "train"] or files


def _trees(source: Path) -> list[Sentence]:
    """Read a treebank's training sentences, or raise InputError if none can serve as support."""
    if is_twt(source):
        records = read_splits([source], Hints())["train"]
    else:
        records = list(chain(*read_annotated(_training_files(source), Hints()).values()))
    sentences = [record.words for record in records]
    if not any(map(is_usable, sentences)):
        cause = "has no trees with UD's parts of speech, so it cannot serve as support"
        raise InputError(cause, source)
    return sentences
