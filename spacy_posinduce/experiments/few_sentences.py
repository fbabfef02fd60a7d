"""What a few annotated sentences give: the ruler, and pipelines with and without support."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import fmean, stdev
from typing import Any

from ..annotation.loading import lexicon_pipeline
from ..corpus.cache import caching
from ..evaluation.pipelines import score_pipeline
from ..formats.annotated.conllu import read_records
from ..lexicon.storage import read_lexicon, write_lexicon
from ..project.comparison import evaluate
from ..project.conditions import Run, Training, train_all
from ..propagation.induce import propagate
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
        for condition in conditions
        for setting in settings
        for n in range(random_seeds)
    ]
    process_map(partial(_prepare, random_seeds), list(dict.fromkeys(c[0] for c in cells)), jobs)
    trainings = [
        Training(
            condition_run(*cell),
            config,
            cell[0].lang,
            support=support if cell[1] in _SUPPORTED else (),
        )
        for cell in cells
        if cell[1] != "ruler"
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
