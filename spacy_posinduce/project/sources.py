"""The record of which files a project's folder is made from."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..crosslingual.word_order import parse_basic_order
from ..files.atomic import write_json
from ..files.digests import fingerprint
from ..lexicon.seeds.merging import Part
from ..lexicon.storage import read_seed_parts
from ..treebanks.files import language_of, treebank_files, treebank_name
from ..treebanks.support import read_support, support_files
from .workspace import Workspace, read_json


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
) -> Sources:
    """Check the sources, and note them in the workspace for the later steps."""
    parse_basic_order(word_order)
    if support:
        read_support(support)  # A bad one is reported before any long work.
    files = [*treebank_files(treebank), *filter(None, [text, tag_map]), *support_files(support)]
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
    )
    write_json(workspace.sources, sources._asdict())
    return sources


def read_sources(workspace: Workspace) -> Sources:
    return Sources(**read_json(workspace.sources))
