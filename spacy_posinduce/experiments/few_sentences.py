"""What a few annotated sentences give, with and without support, and what correcting more adds."""

from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from pathlib import Path
from random import Random
from shutil import copyfile
from statistics import fmean, stdev
from typing import Any

import spacy

from ..annotation.analysis import AnalysisOptions, analyse
from ..annotation.loading import lexicon_pipeline
from ..corpus.cache import caching
from ..corpus.sample import first_words
from ..evaluation.pipelines import score_pipeline
from ..files.digests import fingerprint
from ..formats.annotated.conllu import Record, read_records
from ..formats.annotated.sentence_keys import record_key
from ..formats.hints import Hints
from ..lexicon.storage import read_lexicon, write_lexicon
from ..ml.blas import use_numpy_blas
from ..project.comparison import evaluate
from ..project.conditions import Run, Training, train_all
from ..project.workspace import Workspace, once
from ..propagation.induce import propagate
from ..suggesting.choosing import choose_sentences, is_prose
from ..training.preparation import make_seed
from ..treebanks.splits import read_splits
from ..util.errors import InputError
from ..util.processes import process_map
from .bench import Rows
from .setting import Setting

CONDITIONS = ("ruler", "none", "seed", "propagation", "support", "no-trees")
_SUPPORTED = ("support", "no-trees")
_MEASURES = {
    "gold_words": ("upos", "ufeats", "lemmas", "las"),
    "raw_text": ("words", "sentences", "upos", "las"),
    "lexicon": ("morph", "f1"),
}
WAYS = ("random", "suggested")
_CONFIDENT = AnalysisOptions(confidence=True)


def few_sentences_tables(
    settings: list[Setting],
    conditions: list[str],
    random_seeds: int,
    config: Path,
    support: tuple[Path, ...],
    jobs: int,
) -> dict[str, Rows]:
    """Train and score each condition on each sample, and return a table for each condition.

    Each random seed has a lexicon of its own.
    """
    if not set(conditions) <= set(CONDITIONS):
        raise InputError(f"the conditions are among {', '.join(CONDITIONS)}")
    if set(conditions) & set(_SUPPORTED) and not support:
        raise InputError(f"the conditions {' and '.join(_SUPPORTED)} need --support")
    cells = [
        (replace(setting, with_trees=condition != "no-trees"), condition, n)
        for condition, setting, n in product(conditions, settings, range(random_seeds))
    ]
    process_map(partial(_prepare, random_seeds), list(dict.fromkeys(c[0] for c in cells)), jobs)
    trainings = [
        Training(condition_run(s, c, n), config, s.lang, support=support if c in _SUPPORTED else ())
        for s, c, n in cells
        if c != "ruler"
    ]
    train_all(trainings, jobs)
    scores = iter(process_map(_score, cells, jobs))
    return {
        condition: {s.name: _row([next(scores) for _ in range(random_seeds)]) for s in settings}
        for condition in conditions
    }


def condition_run(setting: Setting, condition: str, random_seed: int) -> Run:
    lexicon = "seed" if condition == "seed" else f"propagation-{random_seed}"
    return Run(setting.workspace, condition, random_seed, lexicon)


def _prepare(random_seeds: int, setting: Setting) -> None:
    def make_lexicon(random_seed: int) -> dict[str, Any]:
        with caching():
            lexicon = propagate(setting.corpus(), setting.seed(), random_seed=random_seed, jobs=1)
        write_lexicon(lexicon, setting.workspace.lexicon(f"propagation-{random_seed}"))
        return {}

    for n in range(random_seeds):
        setting.prepare().once(f"lexicon-{n}", partial(make_lexicon, n))


def _score(cell: tuple[Setting, str, int]) -> dict[str, Any]:
    setting, condition, random_seed = cell
    if condition != "ruler":
        return evaluate(condition_run(*cell), setting.split)

    def score_ruler() -> dict[str, Any]:
        lexicon = read_lexicon(setting.workspace.lexicon(f"propagation-{random_seed}"))
        gold = list(read_records(setting.workspace.conllu(setting.split)))
        scores = score_pipeline(lexicon_pipeline(lexicon, setting.lang), gold, ())
        return {
            "gold_words": {m: scores["gold_words"].get(m) for m in ("upos", "ufeats", "lemmas")},
            "lexicon": {"morph": scores["all"].get("morph"), "f1": setting.score(lexicon)["f1"]},
        }

    return setting.once(f"ruler-{random_seed}", score_ruler)


def _row(runs: list[dict[str, Any]]) -> dict[str, Any]:
    row = {}
    for table, measures in _MEASURES.items():
        for measure in (m for m in measures if runs[0].get(table, {}).get(m) is not None):
            name = f"raw {measure}" if table == "raw_text" else measure
            row[name] = fmean(run[table][measure] for run in runs)
    for name in runs[0].get("calibration", {}):
        row[f"{name} error"] = 100 * fmean(run["calibration"][name] for run in runs)
    if "las" in row and len(runs) > 1:
        row["las sd"] = stdev(run["gold_words"]["las"] for run in runs)
    return row


@dataclass(frozen=True)
class Simulation:
    setting: Setting  # of the sentences that it starts with
    way: str
    random_seed: int
    budgets: tuple[int, ...]  # the annotated words after each round
    config: Path


def correcting_tables(
    settings: list[Setting], budgets: list[int], random_seeds: int, config: Path, jobs: int
) -> dict[str, Rows]:
    """Tabulate LAS after each round of correcting, for suggested sentences and for random ones."""
    few_sentences_tables(settings, ["propagation"], random_seeds, config, (), jobs)
    cells = product(WAYS, settings, range(random_seeds))
    simulations = [Simulation(s, way, n, tuple(budgets), config) for way, s, n in cells]
    curves = iter(process_map(_curve, simulations, jobs))
    columns = ["start", *(f"{words} words" for words in budgets)]
    tables: dict[str, Rows] = {way: {} for way in WAYS}
    for way, setting in product(WAYS, settings):
        rounds = zip(*(next(curves) for _ in range(random_seeds)), strict=True)
        tables[way][setting.name] = dict(zip(columns, map(fmean, rounds), strict=True))
    return tables


def _curve(simulation: Simulation) -> list[float]:
    setting = simulation.setting
    runs = [condition_run(setting, "propagation", simulation.random_seed)]
    for budget in simulation.budgets:
        runs.append(_next_round(simulation, runs[-1], budget))
    return [evaluate(run, setting.split)["gold_words"]["las"] for run in runs]


def _next_round(simulation: Simulation, earlier: Run, budget: int) -> Run:
    """Add sentences up to the budget of words, and make a new lexicon and pipeline from them."""
    setting, random_seed = simulation.setting, simulation.random_seed
    workspace = Workspace(setting.workspace.root / f"{simulation.way}-{budget}-{random_seed}")
    run = Run(workspace, "propagation", random_seed)

    def prepare() -> dict:
        splits = earlier.workspace.read_splits()
        room = budget - sum(len(record.words) for record in splits["train"])
        candidates = _candidates(simulation, earlier, splits["train"])
        taken = first_words(map(Record.forms, candidates), room)
        splits["train"] += candidates[: len(taken)]
        workspace.write_splits(splits)
        copyfile(setting.workspace.counts, workspace.counts)
        copyfile(setting.workspace.sample, workspace.sample)
        with caching():
            seed = make_seed(splits["train"], [], join_seeds=True, min_count=1)
            lexicon = propagate(setting.corpus(), seed, random_seed=random_seed, jobs=1)
        write_lexicon(lexicon, workspace.lexicon(run.condition))
        return {}

    once(workspace.metrics("prepared"), fingerprint([earlier.record]), prepare)
    train_all([Training(run, simulation.config, setting.lang)], jobs=1)
    return run


def _candidates(simulation: Simulation, earlier: Run, annotated: list[Record]) -> list[Record]:
    """List the treebank's other training sentences, in the order that they would be corrected."""
    done = set(map(record_key, annotated))
    pool = read_splits([simulation.setting.source], Hints())["train"]
    pool = [record for record in pool if record_key(record) not in done]
    if simulation.way == "random":
        return Random(simulation.random_seed).sample(pool, len(pool))
    with use_numpy_blas():
        nlp = spacy.load(earlier.pipeline)
        analysed = list(analyse(nlp, pool, _CONFIDENT))
    wanted = sum(map(is_prose, pool)) or len(pool)
    return [pool[i] for i in choose_sentences(analysed, wanted, done)]
