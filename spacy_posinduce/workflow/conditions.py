"""The downstream runs: one pipeline for each condition and random seed, each trained once."""

import logging
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import spacy
from spacy.tokens import DocBin
from spacy.training import Corpus

from ..evaluation.pipelines import score_pipeline
from ..formats.atomic import atomic_path, write_json
from ..util.processes import process_map
from .training import train_pipeline, use_numpy_blas
from .workspace import NO_LEXICON, Workspace, fingerprint, is_current, once, read_json

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Run:
    workspace: Workspace
    condition: str
    random_seed: int = 0

    @property
    def pipeline(self) -> Path:
        return self.workspace.pipeline(self.condition, self.random_seed)

    @property
    def record(self) -> Path:
        return self.pipeline / "training.json"

    @property
    def lexicons(self) -> list[Path]:
        return [] if self.condition == NO_LEXICON else [self.workspace.lexicon(self.condition)]


@dataclass(frozen=True)
class Training:
    run: Run
    config: Path
    lang: str
    max_steps: int = 0

    @property
    def inputs(self) -> str:
        data = [self.run.workspace.docbin("train"), self.run.workspace.docbin("dev")]
        return fingerprint([self.config, *data, *self.run.lexicons], self.lang, self.max_steps)


def train_all(trainings: list[Training], jobs: int) -> None:
    """Train side by side those whose inputs have changed."""
    due = [each for each in trainings if not is_current(each.run.record, each.inputs)]
    log.info("%d of %d pipelines need training", len(due), len(trainings))
    process_map(train, due, jobs)


def train(training: Training) -> None:
    run = training.run
    overrides: dict[str, Any] = {
        "nlp.lang": training.lang,
        "system.seed": run.random_seed,
        "paths.train": str(run.workspace.docbin("train")),
        "paths.dev": str(run.workspace.docbin("dev")),
        "paths.lexicon": next(map(str, run.lexicons), None),
    }
    if training.max_steps:
        overrides["training.max_steps"] = training.max_steps
    inputs = training.inputs
    with use_numpy_blas(), atomic_path(run.pipeline) as draft:
        curve = train_pipeline(training.config, overrides, draft, str(run.pipeline))
        write_json(draft / run.record.name, {"inputs": inputs, "dev_curve": curve})


def evaluate(run: Run) -> dict[str, Any]:
    """Scores on the test split, saved beside the other runs'."""
    record = run.workspace.metrics(f"runs/{run.pipeline.name}")
    inputs = fingerprint([run.workspace.docbin("test")], read_json(run.record)["inputs"])
    return once(record, inputs, lambda: _score(run))


@use_numpy_blas()
def _score(run: Run) -> dict[str, Any]:
    log.info("Evaluating %s", run.pipeline)
    nlp = spacy.load(run.pipeline)
    train_docs = DocBin().from_disk(run.workspace.docbin("train")).get_docs(nlp.vocab)
    seen = {token.text for doc in train_docs for token in doc}
    return score_pipeline(nlp, list(Corpus(run.workspace.docbin("test"))(nlp)), seen)
