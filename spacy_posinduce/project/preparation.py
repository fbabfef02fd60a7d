"""The steps that prepare a workspace: record the sources, count the text, and make the seed."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..corpus.counts import Corpus
from ..corpus.sample import ENSEMBLE_WORDS, sample_sentences
from ..corpus.sources import Text, count
from ..crosslingual.word_order import parse_basic_order
from ..files.atomic import write_json
from ..files.digests import fingerprint
from ..formats.annotated.conllu import Token, read_records, write_conllu
from ..lexicon.lexicon import Lexicon
from ..lexicon.seeds.seeded_text import following_seed
from ..lexicon.storage import read_lexicons, read_treebank_lexicon, write_lexicon
from ..tokenizing.tokenization import Tokenization
from ..treebanks.files import SPLITS, language_of, treebank_files, treebank_name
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

    def read_seed(self) -> Lexicon | None:
        if not self.seed:
            return None
        files = seed_files(Path(self.seed))
        return read_lexicons(files, self.encoding, tag_map=self.tag_map or None)


def seed_files(seed: Path) -> list[Path]:
    """One file, or several with commas between them."""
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


def text_files(workspace: Workspace, held_out: bool = False) -> list[Path]:
    """The treebank's bare words and the user's text. `held_out` leaves out dev and test."""
    splits = ["train"] if held_out else SPLITS
    extra = [Path(text)] if (text := read_sources(workspace).text) else []
    return [*map(workspace.conllu, splits), workspace.spare_text, *extra]


def count_workspace(
    workspace: Workspace, held_out: bool = False, tokenized: bool = False, plain: bool = False
) -> None:
    """The text is tokenized as the training split is, and the counts keep how for the pipelines."""
    sources = read_sources(workspace)
    text = Text(
        text_files(workspace, held_out), sources.lang, tokenized, sources.encoding, plain=plain
    )
    text.treebank = list(read_records(workspace.conllu("train")))
    unlabelled = [path for path in text.paths if path not in map(workspace.conllu, SPLITS)]
    count_and_sample(workspace, following_seed(text, sources.read_seed()), unlabelled)


def count_and_sample(
    workspace: Workspace, text: Text, unlabelled: list[Path], words: int = ENSEMBLE_WORDS
) -> Corpus:
    """Save the text's counts, and some sentences of those of its files that are `unlabelled`."""
    corpus = count(text)
    corpus.to_disk(workspace.counts)
    sample = sample_sentences(
        replace(text, paths=unlabelled), corpus.tokenization or Tokenization(), words
    )
    write_conllu(workspace.sample, (list(map(Token, words)) for words in sample))
    return corpus


def make_seed(workspace: Workspace, min_count: int) -> None:
    """The user's lexicon, or the training words seen `min_count` times."""
    seed = read_sources(workspace).read_seed() or training_seed(workspace, min_count)
    write_lexicon(seed, workspace.lexicon("seed"))


def training_seed(workspace: Workspace, min_count: int) -> Lexicon:
    train = workspace.conllu("train")
    has_pos = any(word.upos for record in read_records(train) for word in record.words)
    return read_treebank_lexicon([train], min_count, with_tags=not has_pos)
