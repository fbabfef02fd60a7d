"""From a treebank to the train, dev and test files of a workspace."""

from pathlib import Path

from ..formats.annotated.conllu import Record, Token, write_conllu, write_records
from ..formats.annotated.model_mark import unmarked
from ..formats.hints import Hints
from ..training.docbins import write_docbin
from ..treebanks.files import SPLITS, is_twt
from ..treebanks.splits import (
    Splits,
    check_annotation,
    check_size,
    hold_out,
    read_splits,
    report_splits,
)
from .workspace import Workspace

TWT_SENTENCES = 1000


def convert_treebank(
    source: Path,
    workspace: Workspace,
    sentences: int | None = None,
    encoding: str | None = None,
    tag_map: Path | None = None,
) -> None:
    """Keep `sentences` training sentences (0: all), and the words of the rest as plain text."""
    splits = read_splits([source], Hints(encoding, tag_map))
    if not all(splits.values()):
        check_size(splits["train"], source)
    splits = hold_out(splits, ("dev", "test"))
    check_annotation(splits["train"], source)
    if sentences is None:
        sentences = TWT_SENTENCES if is_twt(source) else 0
    splits["train"], spare = _spread_sample(splits["train"], sentences)
    report_splits(splits)
    write_splits(splits, workspace)
    write_conllu(workspace.spare_text, ([Token(word.form) for word in r.words] for r in spare))


def write_splits(splits: Splits, workspace: Workspace) -> None:
    for split in SPLITS:
        # The user's own file has had the warning about uncorrected sentences.
        write_records(workspace.conllu(split), list(map(unmarked, splits[split])))
        write_docbin(workspace.docbin(split), [record.words for record in splits[split]])


def _spread_sample(records: list[Record], size: int) -> tuple[list[Record], list[Record]]:
    """Evenly spaced, since treebanks are ordered by genre."""
    if not 0 < size < len(records):
        return records, []
    chosen = {i * len(records) // size for i in range(size)}
    rest = [record for i, record in enumerate(records) if i not in chosen]
    return [records[i] for i in sorted(chosen)], rest
