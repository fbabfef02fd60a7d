"""The steps that prepare a workspace: its sources, its splits, its counts and its seed."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..corpus.sources import Text
from ..crosslingual.word_order import parse_basic_order
from ..encoders.encoder import Encoder
from ..files.atomic import write_json
from ..files.decoding import list_files
from ..files.digests import fingerprint
from ..formats.annotated.conllu import Record, Token, write_conllu
from ..formats.hints import Hints
from ..lexicon.seeds.merging import Part
from ..lexicon.storage import read_seed_parts, write_lexicon
from ..training.preparation import make_seed, prepare
from ..treebanks.files import is_twt, language_of, treebank_files, treebank_name
from ..treebanks.splits import check_annotation, check_size, hold_out, join_files, report_splits
from ..treebanks.support import read_support, support_files
from ..treebanks.vetting import read_vetted
from .workspace import Workspace, read_json

TWT_SENTENCES = 1000


class Sources(NamedTuple):
    """What a run is made from. `digest` changes with the files, so later steps know to rerun."""

    name: str
    lang: str
    treebank: str
    text: str
    seed: str
    encoding: str | None
    digest: str
    tag_map: str = ""
    support: Sequence[str] = ()
    word_order: str = ""
    encoder: str = ""

    def read_seeds(self) -> list[Part]:
        """Read the user's seed files, if there are any."""
        files = seed_files(Path(self.seed)) if self.seed else []
        return read_seed_parts(files, self.encoding, tag_map=self.tag_map or None)


def seed_files(seed: Path) -> list[Path]:
    """Split the var `seed` at its commas, unless it names one file as it stands."""
    names = [str(seed)] if seed.exists() else str(seed).split(",")
    return [Path(name.strip()).expanduser() for name in names]


def record_sources(
    workspace: Workspace,
    treebank: Path,
    lang: str = "",
    text: Path | None = None,
    seed: Path | None = None,
    encoding: str | None = None,
    tag_map: Path | None = None,
    support: Sequence[Path] = (),
    word_order: str = "",
    encoder: str = "",
) -> Sources:
    """Check the sources, and note them in the workspace for the later steps."""
    parse_basic_order(word_order)
    if support:
        read_support(support)  # A bad one is reported before any long work.
    if encoder:
        Encoder.open(encoder)
    files = [*treebank_files(treebank), *list_files(filter(None, [text, tag_map]))]
    files += support_files(support)
    digest = fingerprint([*files, *(seed_files(seed) if seed else ())])
    paths = str(treebank), str(text or ""), str(seed or "")
    sources = Sources(
        treebank_name(treebank),
        lang or language_of(treebank),
        *paths,
        encoding,
        digest,
        str(tag_map or ""),
        list(map(str, support)),
        word_order,
        encoder,
    )
    write_json(workspace.sources, sources._asdict())
    return sources


def read_sources(workspace: Workspace) -> Sources:
    return Sources(**read_json(workspace.sources))


def convert_treebank(
    source: Path,
    workspace: Workspace,
    sentences: int | None = None,
    encoding: str | None = None,
    tag_map: Path | None = None,
) -> None:
    """Write the splits, with `sentences` for training (0: all) and the rest as bare words."""
    splits = join_files(read_vetted([source], Hints(encoding, tag_map)))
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
