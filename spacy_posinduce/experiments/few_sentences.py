"""What a few annotated sentences give: the ruler, and pipelines with and without support."""

from dataclasses import replace
from pathlib import Path
from statistics import fmean, stdev
from typing import Any

from ..annotation.loading import lexicon_pipeline
from ..evaluation.pipelines import score_pipeline
from ..formats.annotated.conllu import read_records
from ..lexicon.storage import read_lexicon
from ..project.comparison import evaluate
from ..project.conditions import Run, Training, propagate_run, train_all
from ..util.errors import InputError
from ..util.processes import process_map
from .bench import Rows
from .setting import Setting

CONDITIONS = ("ruler", "none", "seed", "propagation", "support", "no-trees", "no-labels")
_SUPPORTED = ("support", "no-trees", "no-labels")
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
        raise InputError(f"the conditions {', '.join(_SUPPORTED)} need --support")
    if "no-labels" in conditions and not all(setting.encoder for setting in settings):
        raise InputError("the condition no-labels needs an --encoder")
    cells = [
        (replace(s, with_trees=name != "no-trees", with_labels=name != "no-labels"), name, n)
        for name in conditions
        for s in settings
        for n in range(random_seeds)
    ]
    trainings = [
        setting.training(
            condition_run(setting, name, n), config, support if name in _SUPPORTED else ()
        )
        for setting, name, n in cells
    ]
    process_map(Setting.prepare, list(dict.fromkeys(cell[0] for cell in cells)), jobs)
    by_lexicon = {t.run.lexicon: (cell[0], t) for cell, t in zip(cells, trainings, strict=True)}
    process_map(_propagate, list(by_lexicon.values()), jobs)
    train_all([each for each in trainings if each.run.condition != "ruler"], jobs)
    scores = iter(process_map(_score, cells, jobs))
    return {
        condition: {s.name: _row([next(scores) for _ in range(random_seeds)]) for s in settings}
        for condition in conditions
    }


def condition_run(setting: Setting, condition: str, random_seed: int) -> Run:
    """Name a condition's files. With an encoder, the support shapes the lexicon too."""
    supported = "-supported" if setting.encoder and condition in _SUPPORTED else ""
    lexicon = "seed" if condition == "seed" else f"propagation-{random_seed}{supported}"
    return setting.run(condition, random_seed, lexicon)


def _propagate(work: tuple[Setting, Training]) -> None:
    """Make a training's lexicon, unless it is there already or is not a propagated one."""
    setting, training = work

    def make_lexicon() -> dict[str, Any]:
        propagate_run(training)
        return {}

    if (path := training.run.lexicon) and training.run.condition != "seed":
        setting.once(
            f"lexicons/{path.stem}", make_lexicon, training.support if setting.encoder else ()
        )


def _score(cell: tuple[Setting, str, int]) -> dict[str, Any]:
    setting, condition, random_seed = cell
    if condition != "ruler":
        return evaluate(condition_run(*cell), setting.split)

    def score_ruler() -> dict[str, Any]:
        lexicon = read_lexicon(condition_run(*cell).lexicon or "")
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
