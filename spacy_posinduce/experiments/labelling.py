"""Simulations of a person who labels words, with answers from the training split."""

from collections.abc import Sequence
from functools import cached_property, partial
from pathlib import Path
from statistics import fmean, stdev
from typing import Any

import numpy as np

from ..corpus.cache import caching
from ..corpus.counts import Corpus
from ..corpus.sample import first_words
from ..corpus.sources import count_text
from ..encoders.encoded_text import TEST_WORDS, TEXT_WORDS, EncodedText, encode_text
from ..encoders.encoder import Encoder
from ..encoders.lexicons import make_lexicon
from ..formats.annotated.conllu import Sentence, read_conllu
from ..lexicon.lexicon import Lexicon
from ..treebanks.support import read_support
from .answers import answers_from, ask
from .setting import Setting
from .tagging import tag_accuracy

# The seed's size after each turn of the loop.
SIZES = (50, 100, 200, 500, 1000)
COMPARED_AT = 200


def labelling_row(setting: Setting) -> dict[str, Any]:
    """Simulate labelling one suggested sheet after another, and score the tagging after each."""

    def run() -> dict[str, Any]:
        with caching():
            return Simulation(setting, count_text(setting.splits)).loop()

    return setting.prepare().once("labelling", run)


def sheet_row(random_seeds: int, support: list[Path], setting: Setting) -> dict[str, Any]:
    """Score the tagging from one sheet of suggested words, and from as many of the commonest."""

    def run(random_seed: int) -> dict[str, Any]:
        with caching():
            return Simulation(setting, setting.corpus(), random_seed, support).one_sheet()

    setting.prepare()
    runs = [setting.once(f"sheet-{n}", partial(run, n)) for n in range(random_seeds)]
    row = {name: fmean(each[name] for each in runs) for name in runs[0]}
    row["lead"] = row["suggested"] - row["commonest"]
    if random_seeds > 1:
        row |= {f"suggested, run {n}": each["suggested"] for n, each in enumerate(runs)}
        row["sd"] = stdev(each["suggested"] for each in runs)
    return row


class Simulation:
    def __init__(
        self, setting: Setting, corpus: Corpus, random_seed: int = 0, support: Sequence[Path] = ()
    ) -> None:
        self.setting, self.corpus, self.random_seed = setting, corpus, random_seed
        self.encoder = Encoder.open(setting.encoder) if setting.encoder else None
        self.support = read_support(support) if support and self.encoder else None

    @cached_property
    def answers(self) -> dict[str, list[str]]:
        return answers_from(self.setting.workspace.conllu("train"))

    @cached_property
    def answerable(self) -> list[str]:
        """The text's words that the training split can label, the commonest first."""
        return [word for word in self.corpus.words if word in self.answers]

    @cached_property
    def gold(self) -> list[Sentence]:
        return list(read_conllu(self.setting.workspace.conllu(self.setting.split)))

    def suggested(self, sizes: tuple[int, ...]) -> dict[int, Lexicon]:
        words: list[str] = []
        lexicons: dict[int, Lexicon] = {}
        guesses = self.first_guesses()
        for size in sizes:
            words += ask(
                self.answers, size - len(words), self.corpus, words, guesses, self.random_seed
            )
            guesses = lexicons[size] = self.grown(words)
        return lexicons

    def seed(self, words: list[str]) -> Lexicon:
        return Lexicon.from_dict({word: self.answers[word] for word in words})

    def encoded(self, seed: Lexicon, words: int = TEXT_WORDS) -> EncodedText | None:
        if self.encoder is None:
            return None
        text = first_words(self.setting.workspace.read_data().sample, words)
        return encode_text(self.encoder, text, [], seed, self.support, jobs=1)

    def first_guesses(self) -> Lexicon | None:
        """Return the guesses before any word is labelled, if the encoder knows the language."""
        empty = Lexicon.from_dict({})
        tested = self.encoded(empty, TEST_WORDS) if self.support else None
        if not (tested and tested.knowledge.weight):
            return None
        return make_lexicon(self.corpus, empty, self.encoded(empty), self.random_seed, jobs=1)

    def grown(self, words: list[str]) -> Lexicon:
        seed = self.seed(words)
        return make_lexicon(self.corpus, seed, self.encoded(seed), self.random_seed, jobs=1)

    def one_sheet(self) -> dict[str, Any]:
        lexicons = {
            "suggested": self.suggested((COMPARED_AT,))[COMPARED_AT],
            "commonest": self.grown(self.answerable[:COMPARED_AT]),
        }
        return {name: tag_accuracy(lexicon, self.gold) for name, lexicon in lexicons.items()}

    def loop(self) -> dict[str, Any]:
        lexicons, known = self.suggested(SIZES), self.answerable
        drawn = np.random.default_rng(0).permutation(len(known))[:COMPARED_AT]
        row = {f"suggested, {size}": tag_accuracy(lexicons[size], self.gold) for size in SIZES}
        best_only = tag_accuracy(lexicons[COMPARED_AT], self.gold, in_context=False)
        row[f"out of context, {COMPARED_AT}"] = best_only
        others = {"commonest": known[:COMPARED_AT], "random": [known[i] for i in drawn]}
        for name, words in others.items():
            row[f"{name}, {COMPARED_AT}"] = tag_accuracy(self.grown(words), self.gold)
        return row
