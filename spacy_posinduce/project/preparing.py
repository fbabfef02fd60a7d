"""The steps that prepare a workspace: write the splits, count the text, and make the seed."""

from pathlib import Path

from ..corpus.sources import Text
from ..formats.annotated.conllu import Record, Token, write_conllu
from ..formats.hints import Hints
from ..lexicon.storage import write_lexicon
from ..training.preparation import make_seed, prepare
from ..treebanks.files import is_twt
from ..treebanks.splits import check_annotation, check_size, hold_out, read_splits, report_splits
from .sources import read_sources
from .workspace import Workspace

TWT_SENTENCES = 1000


def convert_treebank(
    source: Path,
    workspace: Workspace,
    sentences: int | None = None,
    encoding: str | None = None,
    tag_map: Path | None = None,
) -> None:
    """Write the splits, with `sentences` for training (0: all) and the rest as bare words."""
    splits = read_splits([source], Hints(encoding, tag_map))
    if not all(splits.values()):
        check_size(splits["train"], source)
    splits = hold_out(splits, ("dev", "test"))
    check_annotation(splits["train"], source)
    if sentences is None:
        sentences = TWT_SENTENCES if is_twt(source) else 0
    splits["train"], spare = _spread_sample(splits["train"], sentences)
    report_splits(splits)
    workspace.write_splits(splits)
    write_conllu(workspace.spare_text, ([Token(word.form) for word in r.words] for r in spare))


def unlabelled_files(workspace: Workspace) -> list[Path]:
    """List the files of plain text: the spare sentences' words, and the user's text."""
    text = read_sources(workspace).text
    return [workspace.spare_text, *([Path(text)] if text else [])]


def count_workspace(
    workspace: Workspace, held_out: bool = False, tokenized: bool = False, plain: bool = False
) -> None:
    """Count and sample the text. With `held_out`, the words of dev and test stay out of it."""
    sources = read_sources(workspace)
    text = Text(unlabelled_files(workspace), sources.lang, tokenized, sources.encoding, plain=plain)
    splits, seeds = workspace.read_splits(), sources.read_seeds()
    data, _ = prepare(splits, seeds, text, join_seeds=False, held_out=held_out)
    workspace.write_text(data)


def write_seed(workspace: Workspace, min_count: int) -> None:
    """Write the user's lexicon as the seed, or else the training words seen `min_count` times."""
    train, seeds = workspace.read_splits()["train"], read_sources(workspace).read_seeds()
    seed = make_seed(train, seeds, join_seeds=False, min_count=min_count)
    write_lexicon(seed, workspace.lexicon("seed"))


def _spread_sample(records: list[Record], size: int) -> tuple[list[Record], list[Record]]:
    """Take `size` evenly spaced records, and return them and the rest. Genres come in runs."""
    if not 0 < size < len(records):
        return records, []
    chosen = {i * len(records) // size for i in range(size)}
    rest = [record for i, record in enumerate(records) if i not in chosen]
    return [records[i] for i in sorted(chosen)], rest
