"""Glossing accuracy by the number of glossed sentences, on the SIGMORPHON 2023 task's files."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from random import Random
from statistics import fmean

import spacy

from ..corpus.cache import caching
from ..corpus.counts import Corpus
from ..evaluation.glosses import score_glosses
from ..formats.annotated.conllu import Record
from ..formats.annotated.glossed import UNKNOWN, Analysis
from ..formats.hints import Hints
from ..glossing.model import Glosser
from ..glossing.sentences import Sentence
from ..lexicon.lexicon import Lexicon
from ..lexicon.seeds.reading import treebank_lexicon
from ..pipeline.glosser import glosser_of
from ..propagation.induce import propagate
from ..training.glossing import GlossedSeeds, add_glosser
from ..treebanks.splits import has_tags, read_annotated
from ..util.errors import InputError
from ..util.spelling import is_wordlike, lower

Gloss = Callable[[Sentence], Sequence[Analysis]]


def glossing_row(split: str, random_seeds: int, cell: tuple[Path, int]) -> dict[str, float]:
    """Score each way of glossing, from samples of so many training sentences, or 0 for all."""
    folder, size = cell
    train, gold = (_read(folder, name) for name in ("train", split))
    sentences, runs = list(map(Sentence.from_record, gold)), defaultdict(list)
    is_sample = 0 < size < len(train)
    for random_seed in range(random_seeds if is_sample else 1):
        # A run of sentences, as a linguist glosses one story after another.
        start = Random(random_seed).randrange(len(train) - size) if is_sample else 0
        sample = train[start : start + size] if is_sample else train
        for name, gloss in _ways(sample, train if is_sample else [], random_seed).items():
            for given, has_morphemes in (("words", False), ("morphemes", True)):
                found = [gloss(_covered(sentence, has_morphemes)) for sentence in sentences]
                scores = score_glosses([sentence.analyses for sentence in sentences], found)
                for measure in ("word", "morpheme"):
                    runs[f"{name}, from {given}: {measure}"].append(scores[measure])
    return {name: fmean(scores) for name, scores in runs.items()}


def _read(folder: Path, split: str) -> list[Record]:
    if not (files := sorted(folder.glob(f"*-{split}-track2-uncovered"))):
        raise InputError(f"holds no file named *-{split}-track2-uncovered", folder)
    return read_annotated(files[:1], Hints())[files[0]]


def _ways(sample: list[Record], text: list[Record], random_seed: int) -> dict[str, Gloss]:
    """Train the lookup and the glosser; and the glosser with any text, and with its lexicon."""
    own = Corpus.from_sentences([record.forms() for record in sample])
    settings: dict[str, tuple[Corpus, Lexicon | None]] = {"glosser": (own, None)}
    if text:
        corpus = Corpus.from_sentences([record.forms() for record in text])
        settings["with text"] = corpus, None
        if has_tags(sample):
            with caching():
                seed = treebank_lexicon(sample, 1, "The sample")
                grown = propagate(corpus, seed, random_seed=random_seed, jobs=1)
            settings["with the lexicon"] = corpus, grown
    ways = {"lookup": _lookup(list(map(Sentence.from_record, sample)))}
    for name, (corpus, lexicon) in settings.items():
        add_glosser(nlp := spacy.blank("xx"), sample, GlossedSeeds(), corpus, lexicon, random_seed)
        pipe = glosser_of(nlp)
        assert pipe
        ways[name] = partial(_analyses, pipe.glosser)
    return ways


def _analyses(glosser: Glosser, sentence: Sentence) -> list[Analysis]:
    return [glossed.analysis for glossed in glosser.gloss(sentence)]


def _lookup(sentences: list[Sentence]) -> Gloss:
    """Give each word, or each given morpheme, its commonest gloss, much as FLEx does."""
    words: dict[str, Counter[Analysis]] = defaultdict(Counter)
    morphemes: dict[str, Counter[str]] = defaultdict(Counter)
    for form, analysis in (pair for s in sentences for pair in zip(*s[:2], strict=True)):
        words[lower(form)][analysis] += 1
        for morpheme, gloss in zip(*analysis, strict=False):
            morphemes[morpheme][gloss] += 1

    def analyse(form: str, given: Analysis) -> Analysis:
        if given.morphemes:
            seen = (morphemes.get(morpheme) or Counter([UNKNOWN]) for morpheme in given.morphemes)
            return given._replace(glosses=tuple(own.most_common(1)[0][0] for own in seen))
        unseen = Analysis((form,), (UNKNOWN if is_wordlike(form) else form,))
        return (words.get(lower(form)) or Counter([unseen])).most_common(1)[0][0]

    return lambda sentence: list(map(analyse, sentence.forms, sentence.analyses))


def _covered(sentence: Sentence, has_morphemes: bool) -> Sentence:
    given = [Analysis(own.morphemes if has_morphemes else ()) for own in sentence.analyses]
    return sentence._replace(analyses=given)
