"""Faruqui et al.'s tables 7 and 8: tagging and parsing with no lexicon, the seed, or ours."""

from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

from ..evaluation.lexicons import percent
from ..files.atomic import write_json
from ..project.comparison import compare
from ..project.conditions import train_all
from ..project.workspace import NO_LEXICON
from ..util.processes import process_map
from .bench import Rows
from .setting import Setting
from .treebanks import propagated

_TABLES = {
    "downstream": ("all", ("pos", "tag", "morph", "micro_f1", "las")),
    "downstream-gold-words": ("gold_words", ("upos", "ufeats", "las")),
    "downstream-raw-text": ("raw_text", ("words", "sentences", "upos", "lemmas", "las")),
}


def downstream_tables(
    settings: list[Setting],
    conditions: list[str],
    random_seeds: int,
    config: Path,
    jobs: int,
    ensemble: int = 1,
) -> dict[str, Rows]:
    """Train and score each condition on each treebank, and return the tables by name."""
    process_map(propagated if "propagation" in conditions else Setting.prepare, settings, jobs)
    runs = [[s.run(c, n) for c in conditions for n in range(random_seeds)] for s in settings]
    train_all(
        [
            s.training(r, config, ensemble=ensemble)
            for s, own in zip(settings, runs, strict=True)
            for r in own
        ],
        jobs,
    )
    comparisons = process_map(partial(compare, split=settings[0].split), runs, jobs)
    tables: dict[str, Rows] = {}
    for setting, comparison in zip(settings, comparisons, strict=True):
        write_json(setting.workspace.metrics(f"comparison{setting.encoder_suffix}"), comparison)
        for name, (table, measures) in _TABLES.items():
            if row := _row(
                {c: scores.get(table, {}) for c, scores in comparison.items()}, measures
            ):
                tables.setdefault(name, {})[setting.name] = row
    return tables


def _row(by_condition: dict[str, Any], measures: tuple[str, ...]) -> dict[str, Any]:
    row = {}
    for measure, (condition, scores) in product(measures, by_condition.items()):
        if measure in scores:
            row[f"{measure}, {condition}"] = scores[measure]["mean"]
            if scores[measure]["sd"] is not None:
                row[f"{measure} sd, {condition}"] = scores[measure]["sd"]
    for measure in ("morph", "micro_f1", "las"):
        before, after = (row.get(f"{measure}, {c}") for c in (NO_LEXICON, "propagation"))
        if before is None or after is None:
            continue
        if measure == "las":
            row["las gain"] = after - before
        else:
            row[f"{measure} error cut"] = percent(after - before, 100 - before)
    return row
