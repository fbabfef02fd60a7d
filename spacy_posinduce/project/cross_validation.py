"""Scores for a treebank that is too small to spare a test split.

Each fold is analysed by a pipeline whose seed, lexicon and weights were all made without it. The
counts are shared, since they hold no labels. The tokenizer saw every fold, so raw text is not
scored.
"""

import shutil
from collections import Counter
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ..annotation.analysis import analyse
from ..corpus.cache import caching
from ..corpus.counts import Corpus
from ..evaluation.pipelines import score_analyses
from ..formats.annotated.conllu import Record, read_records, reading_of
from ..lexicon.lexicon import Lexicon, from_entries, to_entries
from ..lexicon.storage import read_lexicon, write_lexicon
from ..ml.blas import use_numpy_blas
from ..propagation.induce import propagate
from ..util.processes import process_map
from .conditions import LOG, Training, build_pipeline
from .converting import write_splits
from .workspace import Workspace

FOLDS = 5


def cross_validate(training: Training, folds: int = FOLDS, jobs: int = 1) -> dict[str, Any]:
    records = list(read_records(training.run.workspace.conllu("train")))
    folds = min(folds, len(records))
    splits = [
        ([r for i, r in enumerate(records) if i % folds != fold], records[fold::folds], fold)
        for fold in range(folds)
    ]
    analysed = process_map(partial(_analyse_fold, training), splits, jobs)
    is_unseen = []
    for train, held_out, _ in splits:
        seen = {form for record in train for form in record.forms()}
        is_unseen += [form not in seen for record in held_out for form in record.forms()]
    gold = [record for _, held_out, _ in splits for record in held_out]
    found = [record for fold in analysed for record in fold]
    return score_analyses(found, gold, is_unseen) | {"folds": folds}


def without(seed: Lexicon, records: list[Record]) -> Lexicon:
    """The seed, less what these sentences put into it."""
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


def _analyse_fold(
    training: Training, split: tuple[list[Record], list[Record], int]
) -> list[Record]:
    train, held_out, fold = split
    with TemporaryDirectory() as scratch:
        run = replace(training.run, workspace=Workspace(Path(scratch)), folder=None)
        write_splits({"train": train, "dev": [], "test": []}, run.workspace)
        _copy_inputs(training, run.workspace, held_out)
        nlp, _ = build_pipeline(replace(training, run=run), Path(scratch, LOG), f"fold {fold + 1}")
    with use_numpy_blas():
        return list(analyse(nlp, held_out))


def _copy_inputs(training: Training, workspace: Workspace, held_out: list[Record]) -> None:
    run, whole = training.run, training.run.workspace
    for path in filter(Path.exists, [whole.counts, whole.sample]):
        shutil.copy(path, workspace.counts.parent)
    if run.lexicon is None:
        return
    lexicon = read_lexicon(run.lexicon)
    if run.condition == "seed":
        lexicon = without(lexicon, held_out)
    elif run.condition == "propagation":
        seed = without(read_lexicon(whole.lexicon("seed")), held_out)
        method = "neural" if lexicon.scores else "ising"
        with caching():
            corpus = Corpus.from_disk(whole.counts)
            lexicon = propagate(corpus, seed, method=method, random_seed=run.random_seed, jobs=1)
    write_lexicon(lexicon, workspace.lexicon(run.lexicon_name or run.condition))
