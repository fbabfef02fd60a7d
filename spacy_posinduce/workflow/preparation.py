"""The steps that prepare a workspace: record the sources, count the text, and make the seed."""

from pathlib import Path
from typing import NamedTuple

from ..corpus.sources import count_text
from ..formats.atomic import write_json
from ..formats.conllu import conllu_files
from ..lexicon.storage import read_lexicon, write_lexicon
from .treebank import language_of, treebank_name
from .workspace import SPLITS, Workspace, fingerprint, read_json


class Sources(NamedTuple):
    """What a run is made from. `digest` changes with the files, so later steps know to rerun."""

    name: str
    lang: str
    treebank: str
    text: str
    seed: str
    encoding: str | None
    digest: str


def record_sources(
    workspace: Workspace,
    treebank: Path,
    lang: str = "",
    text: Path | None = None,
    seed: Path | None = None,
    encoding: str | None = None,
) -> Sources:
    files = conllu_files(treebank) if treebank.is_dir() else [treebank]
    digest = fingerprint([*files, *filter(None, [text, seed])])
    paths = str(treebank), str(text or ""), str(seed or "")
    sources = Sources(
        treebank_name(treebank), lang or language_of(treebank), *paths, encoding, digest
    )
    write_json(workspace.sources, sources._asdict())
    return sources


def read_sources(workspace: Workspace) -> Sources:
    return Sources(**read_json(workspace.sources))


def text_files(workspace: Workspace, held_out: bool = False) -> list[Path]:
    """The treebank's bare words and the user's text. `held_out` leaves out dev and test."""
    splits = ["train"] if held_out else SPLITS
    extra = [Path(text)] if (text := read_sources(workspace).text) else []
    return [*map(workspace.conllu, splits), workspace.spare_text, *extra]


def count_workspace(
    workspace: Workspace, held_out: bool = False, tokenized: bool = False, jobs: int = 0
) -> None:
    sources = read_sources(workspace)
    files = text_files(workspace, held_out)
    corpus = count_text(
        files, lang=sources.lang, tokenized=tokenized, encoding=sources.encoding, jobs=jobs
    )
    corpus.to_disk(workspace.counts)


def make_seed(workspace: Workspace) -> None:
    sources = read_sources(workspace)
    seed = read_lexicon(sources.seed or workspace.conllu("train"), sources.encoding)
    write_lexicon(seed, workspace.lexicon("seed"))
