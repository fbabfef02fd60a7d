"""The None/Seed/Propagation comparison: means and spread over random seeds."""

from statistics import mean, stdev
from typing import Any

from ..evaluation.measures import MEASURES, TABLES
from .conditions import Run, evaluate


def compare(runs: list[Run], split: str = "test") -> dict[str, Any]:
    """By condition, then table, then measure: mean, sd and each run's score."""
    by_condition: dict[str, list[dict[str, Any]]] = {}
    for run in runs:
        by_condition.setdefault(run.condition, []).append(evaluate(run, split))
    return {
        condition: {
            table: _summarise([each[table] for each in scores], measures)
            for table, (_, measures) in TABLES.items()
            if table in scores[0]
        }
        for condition, scores in by_condition.items()
    }


def _summarise(scores: list[dict[str, float]], measures: dict[str, str]) -> dict[str, Any]:
    summary: dict[str, Any] = {"words": scores[0]["words"]} if measures is MEASURES else {}
    for measure in filter(scores[0].__contains__, measures):
        values = [each[measure] for each in scores]
        spread = round(stdev(values), 2) if len(values) > 1 else None
        summary[measure] = {"mean": round(mean(values), 2), "sd": spread, "runs": values}
    return summary
