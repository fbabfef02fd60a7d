"""A lexicon as a tagger: what seeds of any kind achieve on running text."""

from collections import defaultdict
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import Any

import spacy
from spacy.tokens import Doc

from ..corpus.cache import caching
from ..corpus.sources import Text, count
from ..evaluation.lexicons import percent
from ..formats.annotated.conllu import Sentence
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
from .answers import answers_from, ask

_SHEET_WORDS = 200


def seed_row(
    seed_files: list[Path], text: Text, gold: Path, train: Path | None, random_seeds: int, jobs: int
) -> dict[str, Any]:
    """Score the tagging that these seeds give, and again with one more sheet that `train` fills.

    The scores are means over the random seeds. With no files, there is only the sheet's.
    """
    parts = read_seed_parts(seed_files) if seed_files else []
    seed = merge(parts) if parts else None
    [(_, _, records)] = read_annotated_files([gold], Hints())
    sentences = [record.words for record in records]
    listed = [word.form in (seed or ()) for sentence in sentences for word in sentence]
    answers = answers_from(train) if train else {}
    scores = defaultdict(list)
    with caching():
        corpus = count(following_seed(text, seed))
        for n in range(random_seeds):
            grow = partial(propagate, corpus, random_seed=n, jobs=jobs)
            if lexicon := grow(seed) if seed else None:
                scores["accuracy"].append(tag_accuracy(lexicon, sentences))
            if train:
                asked = ask(answers, _SHEET_WORDS, corpus, settled_words(parts), lexicon, n)
                sheet = Lexicon.from_dict({word: answers[word] for word in asked})
                both = merge([*parts, Part("The sheet", Kind.TABLE, sheet)])
                scores["with a sheet"].append(tag_accuracy(grow(both), sentences))
    row = {"seed words": len(seed or ()), "tokens in the seed": percent(sum(listed), len(listed))}
    return row | {name: fmean(runs) for name, runs in scores.items()}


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
