"""Scoring the runs, and comparing the conditions: means and spread over random seeds."""

import logging
from pathlib import Path
from statistics import mean, stdev
from typing import Any

import spacy

from ..evaluation.measures import MEASURES, TABLES
from ..evaluation.pipelines import score_pipeline
from ..files.digests import fingerprint
from ..formats.annotated.conllu import read_records
from ..ml.blas import use_numpy_blas
from .conditions import Run, Training
from .cross_validation import cross_validate
from .workspace import once, read_json

log = logging.getLogger(__name__)


def evaluate(run: Run, split: str = "test") -> dict[str, Any]:
    """Scores on the split, or if that is empty by cross-validation. They are saved."""
    name = run.pipeline.name if split == "test" else f"{run.pipeline.name}-{split}"
    inputs = fingerprint([run.workspace.conllu(split)], read_json(run.record)["inputs"])
    return once(run.workspace.metrics(f"runs/{name}"), inputs, lambda: _score(run, split))


def compare(runs: list[Run], split: str = "test") -> dict[str, Any]:
    """By condition, then table, then measure: mean, sd and each run's score."""
    by_condition: dict[str, list[dict[str, Any]]] = {}
    for run in runs:
        by_condition.setdefault(run.condition, []).append(evaluate(run, split))
    comparison: dict[str, Any] = {}
    for condition, scores in by_condition.items():
        comparison[condition] = {
            key: scores[0][key] for key in ("folds", "scored") if key in scores[0]
        }
        for table, (_, measures) in TABLES.items():
            if table in scores[0]:
                comparison[condition][table] = _summarise([s[table] for s in scores], measures)
    return comparison


@use_numpy_blas()
def _score(run: Run, split: str) -> dict[str, Any]:
    if not (gold := list(read_records(run.workspace.conllu(split)))):
        log.info("There is no %s split, so %s is scored by cross-validation", split, run.pipeline)
        record = read_json(run.record)
        return cross_validate(
            Training.as_recorded(
                run, Path(record["config"]), record["max_steps"], record.get("ensemble", 1)
            )
        )
    log.info("Evaluating %s", run.pipeline)
    seen = {
        form for record in read_records(run.workspace.conllu("train")) for form in record.forms()
    }
    return score_pipeline(spacy.load(run.pipeline), gold, seen)


def _summarise(scores: list[dict[str, float]], measures: dict[str, str]) -> dict[str, Any]:
    summary: dict[str, Any] = {"words": scores[0]["words"]} if measures is MEASURES else {}
    for measure in filter(scores[0].__contains__, measures):
        values = [each[measure] for each in scores]
        spread = round(stdev(values), 2) if len(values) > 1 else None
        summary[measure] = {"mean": round(mean(values), 2), "sd": spread, "runs": values}
    return summary
