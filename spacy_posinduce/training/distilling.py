"""Teaching one pipeline what several know together, through their analyses of plain text."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from random import Random
from typing import TypeVar

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from thinc.api import fix_random_seed

from ..formats.annotated.conllu import Sentence, Token
from ..ml.trees import best_tree
from ..pipeline.component import component_cfg
from ..pipeline.extensions import HEAD_CONFIDENCE, POS_CONFIDENCE
from ..tokens.annotated import annotated_doc
from ..tokens.words import bare_doc
from ..util.progress import counted_progress
from .material import Material
from .recipe import gold_examples, set_temperatures
from .steps import shuffled_forever, train_for

T = TypeVar("T")

_WORDS_A_BATCH = 500
_GOLD_SHARE = 0.5
# The vote has mistakes, so a last stage has the annotation alone. It is short and gentle, or the
# student would forget the text: these are its shares of the annotation's part of the steps,
# and of the learning rate.
_FINISHING_STEPS, _FINISHING_RATE = 0.5, 0.25
# With no text, sentences are made of the treebank's, with so many of their words swapped.
_SWAPPED_SHARE, _VARIANTS = 0.5, 10

Vote = tuple[Token, float, float]  # a word's analysis, and the confidences of its tag and its head


def analyse_for_votes(nlp: Language, text: Sequence[list[str]], work: str) -> list[list[Vote]]:
    bare = (bare_doc(nlp.vocab, words) for words in text)
    docs = nlp.pipe(bare, component_cfg=component_cfg(nlp, confidence=True))
    return list(map(_votes, counted_progress(docs, len(text), work)))


def _votes(doc: Doc) -> list[Vote]:
    """List each word's analysis with its confidences, which are 1 where a component gives none."""
    return [
        (
            Token(t.text, t.pos_, t.tag_, str(t.morph), t.head.i if t.dep else None, t.dep_),
            t._.get(POS_CONFIDENCE) or 1.0,
            t._.get(HEAD_CONFIDENCE) or 1.0,
        )
        for t in doc
    ]


def agree(analyses: Sequence[list[Vote]]) -> Sentence:
    """Merge several analyses of a sentence into one, by a vote that is weighted by confidence."""
    by_word = list(zip(*analyses, strict=True))
    readings = [
        _winner((w._replace(head=None, deprel=""), sure) for w, sure, _ in votes)
        for votes in by_word
    ]
    if analyses[0][0][0].head is None:
        return readings
    arcs = np.zeros((len(by_word),) * 2)
    for i, votes in enumerate(by_word):
        for word, _, sure in votes:
            arcs[i, word.head] += sure
    words = []
    for i, head in enumerate(best_tree(arcs).tolist()):
        voted = [(w, sure) for w, _, sure in by_word[i] if w.head == head]
        relation = _winner((w.deprel, sure) for w, sure in voted) if voted else ""
        # An arc that nobody voted for teaches nothing.
        place = None if not voted else 0 if head == i else head + 1
        words.append(readings[i]._replace(head=place, deprel=relation))
    return words


def _winner(votes: Iterable[tuple[T, float]]) -> T:
    totals: defaultdict[T, float] = defaultdict(float)
    for choice, weight in votes:
        totals[choice] += weight
    return max(totals, key=totals.__getitem__)


def variants(train: list[Sentence], rng: Random) -> list[list[str]]:
    """Copy the sentences several times, swapping some words for others of the same reading."""
    alike = defaultdict(list)
    for form, *reading in dict.fromkeys(
        (w.form, w.upos, w.xpos, w.feats) for s in train for w in s
    ):
        alike[tuple(reading)].append(form)

    def swapped(word: Token) -> str:
        is_swapped = rng.random() < _SWAPPED_SHARE
        return rng.choice(alike[word.upos, word.xpos, word.feats]) if is_swapped else word.form

    return [list(map(swapped, words)) for words in _VARIANTS * train]


def distil(
    student: Language,
    material: Material,
    agreed: list[Sentence],
    steps: int,
    label: str,
    gold_share: float = _GOLD_SHARE,
) -> None:
    """Train the student on the agreed analyses beside the annotation, and then on that alone."""
    random_seed = student.config.interpolate()["training"]["seed"] or 0
    fix_random_seed(random_seed)
    rng = Random(random_seed)
    gold = shuffled_forever(gold_examples(student) if material.train else [], rng)
    silver = _examples(student, shuffled_forever(agreed, rng))
    gold_words = round(gold_share * _WORDS_A_BATCH)
    sources = [(gold, gold_words), (silver, _WORDS_A_BATCH - gold_words)]
    last_steps = int(_FINISHING_STEPS * gold_share * steps) if material.train else 0
    train_for(student, sources, steps - last_steps, f"{label}: distilling", decay_from=1)
    if last_steps:
        work = f"{label}: finishing on the annotation"
        train_for(student, [(gold, _WORDS_A_BATCH)], last_steps, work, decay_from=_FINISHING_RATE)
    set_temperatures(student, material)


def _examples(nlp: Language, sentences: Iterator[Sentence]) -> Iterator[Example]:
    for words in sentences:
        bare = bare_doc(nlp.vocab, [word.form for word in words])
        yield Example(bare, annotated_doc(nlp.vocab, words, True))
