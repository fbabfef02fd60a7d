"""The None/Seed/Propagation comparison: means and spread over random seeds."""

from statistics import mean, stdev
from typing import Any

from ..evaluation.measures import MEASURES
from .conditions import Run, evaluate


def compare(runs: list[Run]) -> dict[str, Any]:
    """By condition, then `all` or `unseen` words, then measure: mean, sd and each run's score."""
    by_condition: dict[str, list[dict[str, Any]]] = {}
    for run in runs:
        by_condition.setdefault(run.condition, []).append(evaluate(run))
    return {
        condition: {words: _summarise([s[words] for s in scores]) for words in ("all", "unseen")}
        for condition, scores in by_condition.items()
    }


def _summarise(scores: list[dict[str, float]]) -> dict[str, Any]:
    summary: dict[str, Any] = {"words": scores[0]["words"]}
    for measure in MEASURES:
        values = [each[measure] for each in scores]
        spread = round(stdev(values), 2) if len(values) > 1 else None
        summary[measure] = {"mean": round(mean(values), 2), "sd": spread, "runs": values}
    return summary
