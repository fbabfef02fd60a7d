"""One treebank with its text, ready for any experiment."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from ..corpus.counts import Corpus
from ..evaluation.lexicons import score_lexicon
from ..evaluation.protocol import read_gold, words_to_score
from ..files.atomic import write_lines
from ..files.decoding import read_lines
from ..files.digests import fingerprint
from ..formats.annotated.conllu import read_conllu
from ..lexicon.lexicon import Lexicon
from ..project.conditions import Run, Training
from ..project.preparing import convert_treebank, count_workspace, record_sources, write_seed
from ..project.workspace import Workspace, once
from ..treebanks.files import SPLITS, language_of, treebank_files, treebank_name

TEXT_TOKENS = 5_000_000
SAMPLE_TEXT_TOKENS = 500_000
PAPERS_MIN_COUNT = 2


@dataclass(frozen=True)
class Setting:
    source: Path
    texts: Path | None  # a folder of <lang>.txt files, compressed or not
    root: Path
    held_out: bool = False
    seed_min_count: int = PAPERS_MIN_COUNT
    split: str = "test"  # the one that is scored
    sentences: int = 0  # a sample of so many is trained on; 0: all
    with_trees: bool = True
    with_labels: bool = True  # if not, there is no training split and no seed
    encoder: str = ""
    keep_encoder: bool = False

    @property
    def name(self) -> str:
        name = treebank_name(self.source) + ("-held-out" if self.held_out else "")
        return f"{name}-{self.sentences}" if self.sentences else name

    @cached_property
    def lang(self) -> str:
        return language_of(self.source)

    @property
    def workspace(self) -> Workspace:
        seed = "" if self.seed_min_count == PAPERS_MIN_COUNT else f"-seed-{self.seed_min_count}"
        lacking = "-no-labels" if not self.with_labels else "" if self.with_trees else "-no-trees"
        return Workspace(self.root / (self.name + seed + lacking))

    @property
    def encoder_suffix(self) -> str:
        """What the names of lexicons and scores end in, to keep each encoder's apart."""
        return self.encoder and f"-{Path(self.encoder).name}"

    def run(self, condition: str, random_seed: int, lexicon: str = "") -> Run:
        """Name the files of one condition and random seed."""
        lexicon = lexicon or condition
        lexicon += self.encoder_suffix if lexicon.startswith("propagation") else ""
        variant = self.encoder_suffix + ("-kept" if self.keep_encoder else "")
        return Run(self.workspace, condition, random_seed, lexicon, variant)

    def training(
        self, run: Run, config: Path, support: tuple[Path, ...] = (), ensemble: int = 1
    ) -> Training:
        """Make the Training of a run, with this setting's language and encoder."""
        teachers = ensemble, self.encoder, self.keep_encoder
        return Training(run, config, self.lang, 0, support, "", *teachers)

    @property
    def text(self) -> Path | None:
        pattern = f"{treebank_name(self.source).partition('_')[0]}.txt*"
        return min(self.texts.glob(pattern), default=None) if self.texts else None

    @property
    def splits(self) -> list[Path]:
        return list(map(self.workspace.conllu, SPLITS))

    @cached_property
    def inputs(self) -> str:
        files = treebank_files(self.source)
        return fingerprint([*files, *filter(None, [self.text])], self.held_out)

    def prepare(self) -> "Setting":
        """Write the splits, counts and seed, unless they are there already."""
        once(self.workspace.metrics("prepared"), self.inputs, self._prepare)
        return self

    def once(
        self, name: str, compute: Callable[[], dict[str, Any]], *settings: object
    ) -> dict[str, Any]:
        name += self.encoder_suffix
        record = self.workspace.metrics(name if self.split == "test" else f"{self.split}/{name}")
        return once(record, fingerprint([], self.inputs, *settings), compute)

    def corpus(self) -> Corpus:
        return Corpus.from_disk(self.workspace.counts)

    def seed(self) -> Lexicon:
        return self.workspace.read_seed()

    def score(self, lexicon: Lexicon, split: str = "") -> dict[str, Any]:
        """Score a lexicon on the split's words that are not in the seed."""
        gold = read_gold(self.splits)
        words = words_to_score(gold, self.seed(), self.workspace.conllu(split or self.split))
        return score_lexicon(lexicon, gold, words, guess=self.held_out)

    def text_start(self, tokens: int) -> Path | None:
        """Write the text's first lines, up to about this many tokens, to a file, and return it."""
        if self.text is None:
            return None
        path = self.workspace.root / "corpus" / f"text-{tokens}.txt"
        write_lines(path, _first_lines(self.text, tokens))
        return path

    def _prepare(self) -> dict[str, Any]:
        workspace, tokens = self.workspace, TEXT_TOKENS
        convert_treebank(self.source, workspace, self.sentences or None)
        if self.sentences:
            tokens = SAMPLE_TEXT_TOKENS - sum(map(len, read_conllu(workspace.spare_text)))
        if not self.with_labels:
            workspace.write_splits(workspace.read_splits() | {"train": []})
        elif not self.with_trees:
            _remove_trees(workspace)
        record_sources(workspace, self.source, text=self.text_start(tokens))
        count_workspace(self.workspace, self.held_out)
        if self.with_labels:
            write_seed(self.workspace, self.seed_min_count)
        return {}


def _remove_trees(workspace: Workspace) -> None:
    splits = workspace.read_splits()
    splits["train"] = [
        record._replace(words=[word._replace(head=None, deprel="") for word in record.words])
        for record in splits["train"]
    ]
    workspace.write_splits(splits)


def _first_lines(path: Path, tokens: int) -> Iterator[str]:
    for line in read_lines(path):
        if tokens <= 0:
            return
        tokens -= len(re.findall(r"\w+|[^\w\s]", line))
        yield line
