"""A simulation of correcting sentences, suggested or random, with answers from the treebank."""

from dataclasses import dataclass
from pathlib import Path
from random import Random
from shutil import copyfile
from statistics import fmean

import spacy

from ..annotation.analysis import AnalysisOptions, analyse
from ..corpus.cache import caching
from ..corpus.sample import first_words
from ..files.digests import fingerprint
from ..formats.annotated.conllu import Record
from ..formats.annotated.sentence_keys import record_key
from ..formats.hints import Hints
from ..lexicon.storage import write_lexicon
from ..ml.blas import use_numpy_blas
from ..project.comparison import evaluate
from ..project.conditions import Run, Training, train_all
from ..project.workspace import Workspace, once
from ..propagation.induce import propagate
from ..suggesting.choosing import choose_sentences, is_prose
from ..training.preparation import make_seed
from ..treebanks.splits import read_splits
from ..util.processes import process_map
from .bench import Rows
from .few_sentences import condition_run, few_sentences_tables
from .setting import Setting

WAYS = ("random", "suggested")
_CONFIDENT = AnalysisOptions(confidence=True)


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
    simulations = [
        Simulation(setting, way, n, tuple(budgets), config)
        for way in WAYS
        for setting in settings
        for n in range(random_seeds)
    ]
    curves = iter(process_map(_curve, simulations, jobs))
    columns = ["start", *(f"{words} words" for words in budgets)]
    tables: dict[str, Rows] = {way: {} for way in WAYS}
    for way in WAYS:
        for setting in settings:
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
