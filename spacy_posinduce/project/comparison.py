"""Scoring the runs, and comparing the conditions: means and spread over random seeds."""

import logging
from functools import partial
from pathlib import Path
from statistics import mean, stdev
from typing import Any

import spacy

from ..evaluation.measures import MEASURES, TABLES
from ..evaluation.pipelines import score_pipeline
from ..files.digests import fingerprint
from ..lexicon.storage import as_lexicon
from ..ml.blas import use_numpy_blas
from ..training.cross_validation import cross_validate, propagate_without, seed_without
from .conditions import Run, Training
from .workspace import once, read_json

log = logging.getLogger(__name__)


def evaluate(run: Run, split: str = "test") -> dict[str, Any]:
    """Score a run's pipeline on the split, or by cross-validation if that is empty, and save it."""
    name = run.pipeline.name if split == "test" else f"{run.pipeline.name}-{split}"
    inputs = fingerprint([run.workspace.conllu(split)], read_json(run.record)["inputs"])
    return once(run.workspace.metrics(f"runs/{name}"), inputs, lambda: _score(run, split))


def compare(runs: list[Run], split: str = "test") -> dict[str, Any]:
    """Score the runs, and give the mean, sd and runs of each condition, table and measure."""
    comparison: dict[str, Any] = {}
    for condition in dict.fromkeys(run.condition for run in runs):
        scores = [evaluate(run, split) for run in runs if run.condition == condition]
        comparison[condition] = {
            key: scores[0][key] for key in ("folds", "scored") if key in scores[0]
        }
        for table, (_, measures) in TABLES.items():
            if table in scores[0]:
                comparison[condition][table] = _summarise([s[table] for s in scores], measures)
    return comparison


@use_numpy_blas()
def _score(run: Run, split: str) -> dict[str, Any]:
    splits = run.workspace.read_splits()
    if not splits[split]:
        log.info("There is no %s split, so %s is scored by cross-validation", split, run.pipeline)
        return _cross_validate(run)
    log.info("Evaluating %s", run.pipeline)
    seen = {form for record in splits["train"] for form in record.forms()}
    return score_pipeline(spacy.load(run.pipeline), splits[split], seen)


def _cross_validate(run: Run) -> dict[str, Any]:
    """Cross-validate with the run's settings, remaking any lexicon that holds labels."""
    record, lexicon = read_json(run.record), as_lexicon(run.lexicon)
    options = Path(record["config"]), record["max_steps"], record.get("ensemble", 1)
    settings = Training.as_recorded(
        run, *options, record.get("keep_encoder", False)
    ).read_settings()
    data = run.workspace.read_encoded_data(settings, jobs=1)
    name = run.lexicon.stem if run.lexicon else ""
    if name == "seed":
        return cross_validate(settings, data, partial(seed_without, lexicon))
    if not name.startswith("propagation"):
        return cross_validate(settings, data, lambda _: lexicon)
    seed = run.workspace.read_seed()
    method = "neural" if lexicon.scores else "ising"
    remake = partial(propagate_without, data, seed, method=method, random_seed=run.random_seed)
    return cross_validate(settings, data, remake)


def _summarise(scores: list[dict[str, float]], measures: dict[str, str]) -> dict[str, Any]:
    """Give each measure's mean, standard deviation and values over one table of several runs."""
    summary: dict[str, Any] = {"words": scores[0]["words"]} if measures is MEASURES else {}
    for measure in filter(scores[0].__contains__, measures):
        values = [each[measure] for each in scores]
        spread = round(stdev(values), 2) if len(values) > 1 else None
        summary[measure] = {"mean": round(mean(values), 2), "sd": spread, "runs": values}
    return summary
