"""Scores for a treebank that is too small to spare a test split.

Each fold is analysed by a pipeline whose seed, lexicon and weights were all made without it. The
counts are shared, since they hold no labels. The tokenizer saw every fold, so raw text is not
scored.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from ..annotation.analysis import analyse
from ..corpus.cache import caching
from ..encoders.lexicons import make_lexicon
from ..evaluation.pipelines import score_analyses
from ..formats.annotated.conllu import Record, reading_of
from ..lexicon.lexicon import Lexicon, from_entries, to_entries
from ..ml.blas import use_numpy_blas
from ..util.processes import process_map
from .building import build_pipeline
from .preparation import Data
from .settings import Settings

FOLDS = 5

# Makes a fold's lexicon, given the sentences that it must know nothing of.
LexiconMaker = Callable[[list[Record]], Lexicon | None]
Fold = tuple[int, list[Record], list[Record]]  # its number, and the sentences to train and score on


def cross_validate(
    settings: Settings, data: Data, remake: LexiconMaker, folds: int = FOLDS, jobs: int = 1
) -> dict[str, Any]:
    """Score the training sentences, each by a pipeline that was trained on the other folds."""
    records = data.splits["train"]
    folds = min(folds, len(records))
    splits = [
        (fold + 1, [r for i, r in enumerate(records) if i % folds != fold], records[fold::folds])
        for fold in range(folds)
    ]
    analysed = process_map(partial(_analyse_fold, settings, data, remake), splits, jobs)
    is_unseen = []
    for _, train, held_out in splits:
        seen = {form for record in train for form in record.forms()}
        is_unseen += [form not in seen for record in held_out for form in record.forms()]
    gold = [record for *_, held_out in splits for record in held_out]
    found = [record for fold in analysed for record in fold]
    return score_analyses(found, gold, is_unseen) | {"folds": folds}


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


def propagate_without(data: Data, seed: Lexicon, records: list[Record], **options: Any) -> Lexicon:
    """Propagate the seed, less what these sentences put into it. `options` are `propagate`'s."""
    with caching():
        return make_lexicon(
            data.corpus, seed_without(seed, records), data.encoded, jobs=1, **options
        )


def _analyse_fold(settings: Settings, data: Data, remake: LexiconMaker, fold: Fold) -> list[Record]:
    """Train a pipeline without the fold's sentences, and analyse their words with it."""
    number, train, held_out = fold
    data = replace(data, splits={"train": train, "dev": [], "test": []})
    nlp = build_pipeline(settings, data, remake(held_out), f"fold {number}").nlp
    with use_numpy_blas():
        return list(analyse(nlp, held_out))
