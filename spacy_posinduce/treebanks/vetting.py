"""Reading treebanks to learn from, with the checks that come before any long work."""

import logging
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from ..formats.annotated.conllu import Record
from ..formats.annotated.fine_tags import drop_unless_tagset
from ..formats.annotated.glossed import has_glosses
from ..formats.annotated.slips import mend_slips, name_slips
from ..formats.hints import Hints
from ..util.errors import InputError
from ..util.messages import plural
from .copies import copies_among
from .files import is_twt
from .splits import SplitFile, read_files

log = logging.getLogger(__name__)


def read_vetted(sources: Sequence[Path], hints: Hints, dev: Sequence[Path] = ()) -> list[SplitFile]:
    """Read treebanks as `read_files` does, name their slips and copies, and mend sure slips.

    Raise InputError for a source that has no annotation.
    """
    files = read_files(sources, hints, dev)
    if not files or is_twt(files[0].path):
        return files
    for source in (*sources, *dev):
        _check_annotated(source, files)
    train = {file.path: file.records for file in files if file.split == "train"}
    held_out = {file.path: file.records for file in files if file.split != "train"}
    drop_unless_tagset(train | held_out)
    # The labels of dev and test have no say in what is learnt.
    slips = Counter(slip.path for slip in [*mend_slips(train), *name_slips(held_out, train)])
    for path, records in train.items():
        warn_of_copies(files, records, path)
    return [file._replace(slips=slips[file.path]) for file in files]


def warn_of_copies(files: list[SplitFile], learnt: list[Record], source: Path) -> None:
    """Warn of the dev and test sentences that have a copy among those learnt from `source`."""
    for file in files:
        if file.split != "train" and (copies := copies_among(file.records, learnt)):
            log.warning(
                "%s, line %d: this %s sentence is also in %s, which is learnt from. The file has "
                "%s, and they make its scores too high",
                *(file.path, copies[0].words[0].line, file.split, source),
                plural(len(copies), "such duplicate"),
            )


def _check_annotated(source: Path, files: list[SplitFile]) -> None:
    """Raise InputError if the files read from a source have no label on any word."""
    own = [file for file in files if file.path.is_relative_to(source)]
    records = [record for file in own for record in file.records]
    words = (word for record in records for word in record.words)
    has_labels = any(w.upos or w.xpos or w.feats or w.lemma or w.deprel or w.head for w in words)
    if own and not has_labels and not has_glosses(records):
        cause = "its words have no tags, lemmas or trees. Annotate it, or give it as --text"
        raise InputError(cause, source)
