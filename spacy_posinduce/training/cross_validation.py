"""Scores for a treebank that is too small to spare a test split.

Each fold is analysed by a pipeline whose tokenizer, seed, lexicon and weights were all made without
it. The counts are shared, since they hold no labels. Copies of a sentence are in one fold.
"""

import logging
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from ..annotation.analysis import analyse
from ..corpus.cache import caching
from ..encoders.lexicons import make_lexicon
from ..evaluation.glosses import Glossings, gloss_both_ways, score_glossings
from ..evaluation.measures import GLOSS_TABLES
from ..evaluation.pipelines import analyse_raw_text, score_analyses, shows_raw_text
from ..formats.annotated.conllu import Record, reading_of
from ..lexicon.lexicon import Lexicon, from_entries, to_entries
from ..ml.blas import use_numpy_blas
from ..tokenizing.tokenization import Tokenization
from ..treebanks.copies import copies_among, number_sentences
from ..util.errors import InputError
from ..util.messages import plural
from ..util.processes import process_map
from .building import build_pipeline
from .preparation import Data, tokenization_without
from .settings import Settings

log = logging.getLogger(__name__)

FOLDS = 5

# Makes a fold's lexicon, given the sentences that it must know nothing of.
LexiconMaker = Callable[[list[Record]], Lexicon | None]


class Fold(NamedTuple):
    number: int
    train: list[Record]
    held_out: list[Record]
    tokenization: Tokenization | None  # learnt without it; None if raw text is not scored


def cross_validate(
    settings: Settings, data: Data, remake: LexiconMaker, folds: int = FOLDS, jobs: int = 1
) -> dict[str, Any]:
    """Score the training sentences, each by a pipeline that was trained on the other folds."""
    splits = _make_folds(data, folds)
    analysed = process_map(partial(_analyse_fold, settings, data, remake), splits, jobs)
    is_unseen = []
    for fold in splits:
        seen = {form for record in fold.train for form in record.forms()}
        is_unseen += [form not in seen for record in fold.held_out for form in record.forms()]
    gold = [record for fold in splits for record in fold.held_out]
    found = [record for own, _, _ in analysed for record in own]
    from_text = [record for _, own, _ in analysed for record in own]
    scores = score_analyses(found, gold, is_unseen, from_text) | {"folds": len(splits)}
    glossed = [(fold, own[2]) for fold, own in zip(splits, analysed, strict=True) if own[2]]
    names = [name for name in GLOSS_TABLES if all(name in own for _, own in glossed)]
    glossings = {name: [r for _, own in glossed for r in own[name]] for name in names if glossed}
    return scores | score_glossings([r for fold, _ in glossed for r in fold.held_out], glossings)


def check_foldable(records: list[Record]) -> None:
    """Raise InputError if the sentences are all copies of one."""
    if not any(number_sentences(records)):
        raise InputError("the sentences are all copies of one, so none can be held out to score")


def seed_without(seed: Lexicon, records: list[Record]) -> Lexicon:
    """Remove from the seed what these sentences put into it."""
    uses = Counter(
        (word.form, reading)
        for record in records
        for word in record.words
        for reading in {reading_of(word, Path(), with_tag) for with_tag in (False, True)}
    )
    kept = []
    for entry in to_entries(seed):
        left = entry.count_ - uses[entry.word, entry.attributes]
        if left > 0 or not entry.count_:
            kept.append(entry._replace(count_=max(left, 0), confidence=None))
    return from_entries(kept)


def propagate_without(
    data: Data,
    seed: Lexicon,
    records: list[Record],
    seed_sentences: Sequence[Record] = (),
    **options: Any,
) -> Lexicon | None:
    """Propagate the seed, less what these sentences and their copies put into it.

    `seed_sentences` are those that came as seeds, and `options` are `propagate`'s.
    """
    records = records + copies_among(seed_sentences, records)
    if not (seed := seed_without(seed, records)) and not data.encoded:
        return None
    with caching():
        return make_lexicon(data.corpus, seed, data.encoded, jobs=1, **options)


def _make_folds(data: Data, folds: int) -> list[Fold]:
    """Deal the training sentences into folds, with each copy in the fold of its original."""
    records = data.splits["train"]
    check_foldable(records)
    numbers, has_text, made = number_sentences(records), shows_raw_text(records), []
    if copies := len(records) - len(set(numbers)):
        log.info("Keeping %s in the folds of the originals", plural(copies, "repeated sentence"))
    for place in range(folds := min(folds, len(set(numbers)))):
        train = [r for n, r in zip(numbers, records, strict=True) if n % folds != place]
        held_out = [r for n, r in zip(numbers, records, strict=True) if n % folds == place]
        tokenization = tokenization_without(data, held_out) if has_text else None
        made.append(Fold(place + 1, train, held_out, tokenization))
    return made


def _analyse_fold(
    settings: Settings, data: Data, remake: LexiconMaker, fold: Fold
) -> tuple[list[Record], list[Record], Glossings]:
    """Train a pipeline without the fold, and analyse its gold words and any raw text."""
    corpus = replace(data.corpus, tokenization=fold.tokenization or data.corpus.tokenization)
    data = replace(data, splits={"train": fold.train, "dev": [], "test": []}, corpus=corpus)
    data = replace(data, glossed=data.glossed.without(fold.held_out))
    nlp = build_pipeline(settings, data, remake(fold.held_out), f"fold {fold.number}").nlp
    with use_numpy_blas():
        from_text = analyse_raw_text(nlp, fold.held_out) if fold.tokenization else []
        return list(analyse(nlp, fold.held_out)), from_text, gloss_both_ways(nlp, fold.held_out)
