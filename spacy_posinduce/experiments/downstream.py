"""Faruqui et al.'s tables 7 and 8: tagging and parsing with no lexicon, the seed, or ours."""

from pathlib import Path
from typing import Any

from ..formats.atomic import write_json
from ..util.processes import process_map
from ..workflow.comparison import compare
from ..workflow.conditions import Run, Training, train_all
from ..workflow.workspace import NO_LEXICON
from .setting import Setting
from .treebanks import propagated


def downstream_rows(
    settings: list[Setting], conditions: list[str], random_seeds: int, config: Path, jobs: int
) -> dict[str, dict[str, Any]]:
    process_map(propagated, settings, jobs)
    runs = {
        setting: [Run(setting.workspace, c, n) for c in conditions for n in range(random_seeds)]
        for setting in settings
    }
    train_all([Training(run, config, s.lang) for s in settings for run in runs[s]], jobs)
    rows = {}
    for setting, comparison in zip(
        settings, process_map(compare, list(runs.values()), jobs), strict=True
    ):
        write_json(setting.workspace.metrics("comparison"), comparison)
        rows[setting.name] = _row(comparison)
    return rows


def _row(comparison: dict[str, Any]) -> dict[str, Any]:
    row = {}
    for measure in ("pos", "morph", "micro_f1", "las"):
        for condition, scores in comparison.items():
            row[f"{measure}, {condition}"] = scores["all"][measure]["mean"]
            if scores["all"][measure]["sd"] is not None and measure in ("morph", "las"):
                row[f"{measure} sd, {condition}"] = scores["all"][measure]["sd"]
    if {NO_LEXICON, "propagation"} <= set(comparison):
        row["las gain"] = row["las, propagation"] - row["las, none"]
        for measure in ("morph", "micro_f1"):
            before, after = (100 - row[f"{measure}, {c}"] for c in (NO_LEXICON, "propagation"))
            row[f"{measure} error cut"] = 100 * (1 - after / before) if before else 0.0
    return row
