"""What seeds of any kind achieve as a tagger, with a training file for the person who labels."""

from collections import Counter
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from statistics import fmean, stdev
from typing import Any

import numpy as np
import spacy
from spacy.tokens import Doc

from ..corpus.cache import caching
from ..corpus.counts import Corpus
from ..corpus.sources import Text, count, count_text
from ..evaluation.lexicons import percent
from ..evaluation.protocol import read_gold
from ..formats import notation
from ..formats.annotated.conllu import Sentence, read_conllu
from ..formats.hints import Hints
from ..formats.reading import read_annotated_files
from ..formats.seeds.entries import Kind
from ..lexicon.lexicon import Lexicon
from ..lexicon.seeds.merging import Part, merge, settled_words
from ..lexicon.seeds.seeded_text import following_seed
from ..lexicon.storage import read_seed_parts
from ..pipeline.decisions import annotation_of
from ..pipeline.ruler import LexiconRuler
from ..propagation.induce import propagate
from ..suggesting.words import suggest_words
from .setting import Setting

# The seed's size after each turn of the loop.
SIZES = (50, 100, 200, 500, 1000)
_SHEET_WORDS = 200
# A person lists the tags that come to mind, not one that a word has once in a hundred uses.
_LEAST_SHARE = 0.2
# So many times the sheet's size are asked for, since words that the file lacks are passed over.
_SPARE = 8


def labelling_row(setting: Setting) -> dict[str, Any]:
    """Simulate labelling one suggested sheet after another, and score the tagging after each."""

    setting.prepare()
    return setting.once("labelling", lambda: Simulation(setting, count_text(setting.splits)).loop())


def sheet_row(random_seeds: int, setting: Setting) -> dict[str, Any]:
    """Score the tagging from one sheet of suggested words, and from as many of the commonest."""

    def run(random_seed: int) -> dict[str, Any]:
        return Simulation(setting, setting.corpus(), random_seed).one_sheet()

    setting.prepare()
    runs = [setting.once(f"sheet-{n}", partial(run, n)) for n in range(random_seeds)]
    row = {name: fmean(each[name] for each in runs) for name in runs[0]}
    row["lead"] = row["suggested"] - row["commonest"]
    if random_seeds > 1:
        row |= {f"suggested, run {n}": each["suggested"] for n, each in enumerate(runs)}
        row["sd"] = stdev(each["suggested"] for each in runs)
    return row


class Simulation:
    def __init__(self, setting: Setting, corpus: Corpus, random_seed: int = 0) -> None:
        self.setting, self.corpus, self.random_seed = setting, corpus, random_seed
        self.answers = answers_from(setting.workspace.conllu("train"))
        # The commonest come first.
        self.answerable = [word for word in corpus.words if word in self.answers]
        self.gold = list(read_conllu(setting.workspace.conllu(setting.split)))

    def suggested(self, sizes: tuple[int, ...]) -> dict[int, Lexicon]:
        words: list[str] = []
        lexicons: dict[int, Lexicon] = {}
        guesses = None
        for size in sizes:
            words += ask(
                self.answers, size - len(words), self.corpus, words, guesses, self.random_seed
            )
            guesses = lexicons[size] = self.grown(words)
        return lexicons

    def grown(self, words: list[str]) -> Lexicon:
        seed = Lexicon.from_dict({word: self.answers[word] for word in words})
        return propagate(self.corpus, seed, random_seed=self.random_seed, jobs=1)

    @caching()
    def one_sheet(self) -> dict[str, Any]:
        lexicons = {
            "suggested": self.suggested((_SHEET_WORDS,))[_SHEET_WORDS],
            "commonest": self.grown(self.answerable[:_SHEET_WORDS]),
        }
        return {name: tag_accuracy(lexicon, self.gold) for name, lexicon in lexicons.items()}

    @caching()
    def loop(self) -> dict[str, Any]:
        lexicons, known = self.suggested(SIZES), self.answerable
        drawn = np.random.default_rng(0).permutation(len(known))[:_SHEET_WORDS]
        row = {f"suggested, {size}": tag_accuracy(lexicons[size], self.gold) for size in SIZES}
        best_only = tag_accuracy(lexicons[_SHEET_WORDS], self.gold, in_context=False)
        row[f"out of context, {_SHEET_WORDS}"] = best_only
        others = {"commonest": known[:_SHEET_WORDS], "random": [known[i] for i in drawn]}
        for name, words in others.items():
            row[f"{name}, {_SHEET_WORDS}"] = tag_accuracy(self.grown(words), self.gold)
        return row


def seed_row(
    seed_files: list[Path], text: Text, gold: Path, train: Path | None, jobs: int
) -> dict[str, Any]:
    """Score the tagging that these seeds give, and again with one more sheet that `train` fills."""
    parts = read_seed_parts(seed_files)
    seed = merge(parts)
    [(_, _, records)] = read_annotated_files([gold], Hints())
    sentences = [record.words for record in records]
    forms = [word.form for sentence in sentences for word in sentence]
    with caching():
        corpus = count(following_seed(text, seed))
        lexicon = propagate(corpus, seed, jobs=jobs)
        row = {
            "seed words": len(seed),
            "tokens in the seed": percent(sum(form in seed for form in forms), len(forms)),
            "accuracy": tag_accuracy(lexicon, sentences),
        }
        if train:
            answers = answers_from(train)
            asked = ask(answers, _SHEET_WORDS, corpus, settled_words(parts), lexicon)
            sheet = Lexicon.from_dict({word: answers[word] for word in asked})
            both = merge([*parts, Part("The sheet", Kind.TABLE, sheet)])
            row["with a sheet"] = tag_accuracy(propagate(corpus, both, jobs=jobs), sentences)
    return row


def tag_accuracy(lexicon: Lexicon, gold: list[Sentence], in_context: bool = True) -> float:
    """Return the percentage of gold words that the lexicon tags rightly: by UPOS, or else XPOS."""
    words = [word for sentence in gold for word in sentence]
    if in_context:
        vocab = spacy.blank("xx").vocab
        ruler = LexiconRuler(vocab, threshold=0, in_context=True, lemmas=False)
        ruler.initialize(lexicon=lexicon)
        docs = ruler.pipe(Doc(vocab, words=[word.form for word in sentence]) for sentence in gold)
        found = [(token.pos_, token.tag_) for doc in docs for token in doc]
    else:
        best = (lexicon.readings(word.form, guess=True)[:1] for word in words)
        found = [annotation_of("".join(r.attributes for r in first))[:2] for first in best]
    pairs = zip(words, found, strict=True)
    return percent(
        sum(pos == w.upos if w.upos else tag == w.xpos for w, (pos, tag) in pairs), len(words)
    )


def answers_from(path: Path) -> dict[str, list[str]]:
    """Read each word's usual parts of speech from a training file, the commonest first."""
    train, answers = read_gold([path]), {}
    for word in train:
        shares: Counter[str] = Counter()
        for attributes, confidence, _ in train.readings(word):
            shares.update(dict.fromkeys(notation.values(attributes, "POS"), confidence))
        ranked = enumerate(shares.most_common())
        answers[word] = [tag for i, (tag, share) in ranked if not i or share >= _LEAST_SHARE]
    return answers


def ask(
    answers: dict[str, list[str]],
    n: int,
    corpus: Corpus,
    settled: Iterable[str],
    guesses: Lexicon | None,
    random_seed: int = 0,
) -> list[str]:
    """Suggest words to label, and return the first n that `answers` can label."""
    offered = suggest_words(corpus, _SPARE * n, settled, guesses, random_seed, jobs=1)
    return [word for word in offered if word in answers][:n]
