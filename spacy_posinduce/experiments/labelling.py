"""A simulation of the suggest-label-propagate loop, with answers from the training split."""

from functools import cached_property
from typing import Any

import numpy as np
import spacy
from spacy.tokens import Doc

from ..corpus.counts import Corpus
from ..corpus.sources import count_text
from ..evaluation.lexicons import percent
from ..evaluation.protocol import read_gold
from ..formats import notation
from ..formats.conllu import read_conllu
from ..labelling.suggest import suggest_words
from ..lexicon.lexicon import Lexicon
from ..pipeline.ruler import LexiconRuler
from ..propagation.induce import propagate
from .setting import Setting

# The seed's size after each turn of the loop.
SIZES = (50, 100, 200, 500, 1000)
COMPARED_AT = 200
# A person lists the tags that come to mind, not one that a word has once in a hundred uses.
_LEAST_SHARE = 0.2


def labelling_row(setting: Setting) -> dict[str, Any]:
    return setting.prepare().once("labelling", Simulation(setting).row)


class Simulation:
    """The text is the treebank's bare words. Words that train lacks are never asked about."""

    def __init__(self, setting: Setting) -> None:
        self.setting, self.split = setting, setting.split

    @cached_property
    def corpus(self) -> Corpus:
        return count_text(self.setting.splits)

    @cached_property
    def answers(self) -> dict[str, list[str]]:
        train, answers = read_gold([self.setting.workspace.conllu("train")]), {}
        for word in train:
            shares: dict[str, float] = {}
            for reading in train.readings(word):
                for tag in notation.values(reading.attributes, "POS"):
                    shares[tag] = shares.get(tag, 0) + reading.confidence
            ranked = sorted(shares, key=lambda tag: -shares[tag])
            answers[word] = ranked[:1] + [tag for tag in ranked[1:] if shares[tag] >= _LEAST_SHARE]
        return answers

    def suggested(self, sizes: tuple[int, ...] = SIZES) -> dict[int, Lexicon]:
        words: list[str] = []
        lexicons: dict[int, Lexicon] = {}
        seed = guesses = None
        for size in sizes:
            offered = suggest_words(self.corpus, 4 * size, seed, guesses, jobs=1)
            words += [word for word in offered if word in self.answers][: size - len(words)]
            seed = self.seed(words)
            guesses = lexicons[size] = propagate(self.corpus, seed, jobs=1)
        return lexicons

    def seed(self, words: list[str]) -> Lexicon:
        return Lexicon.from_dict({word: self.answers[word] for word in words})

    def accuracy(self, lexicon: Lexicon, in_context: bool) -> float:
        """Token UPOS accuracy. Out of context the word's first reading is always taken."""
        vocab, right, total = spacy.blank("xx").vocab, 0, 0
        ruler = LexiconRuler(vocab, threshold=0, in_context=in_context)
        ruler.initialize(lexicon=lexicon)
        for sentence in read_conllu(self.setting.workspace.conllu(self.split)):
            doc = ruler(Doc(vocab, words=[token.form for token in sentence]))
            for token, gold in zip(doc, sentence, strict=True):
                best = [] if in_context else lexicon.readings(gold.form, guess=True)[:1]
                right += (best[0].attributes if best else f"POS={token.pos_}") == f"POS={gold.upos}"
            total += len(sentence)
        return percent(right, total)

    def row(self) -> dict[str, Any]:
        lexicons = self.suggested()
        known = [word for word in self.corpus.words if word in self.answers]
        drawn = np.random.default_rng(0).permutation(len(known))[:COMPARED_AT]
        row = {f"suggested, {size}": self.accuracy(lexicons[size], True) for size in SIZES}
        row[f"out of context, {COMPARED_AT}"] = self.accuracy(lexicons[COMPARED_AT], False)
        for name, words in (
            ("commonest", known[:COMPARED_AT]),
            ("random", [known[i] for i in drawn]),
        ):
            lexicon = propagate(self.corpus, self.seed(words), jobs=1)
            row[f"{name}, {COMPARED_AT}"] = self.accuracy(lexicon, True)
        return row
