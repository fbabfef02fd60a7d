"""The downstream runs: one pipeline for each condition and random seed, each trained once."""

import logging
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import spacy
from spacy.language import Language
from spacy.training import Corpus as Examples
from spacy.util import load_config
from thinc.api import Config

from ..annotation.loading import use_numpy_blas
from ..evaluation.pipelines import score_pipeline
from ..files.atomic import atomic_path, write_json
from ..formats.annotated.conllu import read_conllu, read_records
from ..pipeline.tokenizations import tokenization_of
from ..pipeline.tokenizer import TOKENIZER, set_tokenization
from ..util.errors import InputError
from ..util.processes import process_map
from .training import train_pipeline
from .workspace import NO_LEXICON, Workspace, fingerprint, is_current, once, read_json

log = logging.getLogger(__name__)

_PARSERS = ("parser", "posinduce_parser")
_REPLACEABLE_TOKENIZERS = (TOKENIZER, "spacy.Tokenizer.v1")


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
        workspace = self.run.workspace
        data = [workspace.docbin("train"), workspace.docbin("dev"), self.tokenization_source]
        return fingerprint([self.config, *data, *self.run.lexicons], self.lang, self.max_steps)

    @property
    def tokenization_source(self) -> Path:
        """Every condition tokenizes as the counts were."""
        workspace = self.run.workspace
        return workspace.counts if workspace.counts.exists() else workspace.conllu("train")


def train_all(trainings: list[Training], jobs: int) -> None:
    """Train side by side those whose inputs have changed."""
    due = [each for each in trainings if not is_current(each.run.record, each.inputs)]
    log.info("%d of %d pipelines need training", len(due), len(trainings))
    process_map(train, due, jobs)


def train(training: Training) -> None:
    run, inputs = training.run, training.inputs
    with use_numpy_blas(), atomic_path(run.pipeline) as draft:
        draft.mkdir()
        nlp, curve = train_pipeline(
            training_config(training), draft / "training.log", str(run.pipeline)
        )
        _complete(nlp, training)
        nlp.to_disk(draft)
        write_json(draft / run.record.name, {"inputs": inputs, "dev_curve": curve})


def training_config(training: Training) -> Config:
    """The user's config with this run's paths, and with no parser where there are no trees."""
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
    if not training.config.is_file():
        raise InputError("no such config", training.config)
    config = load_config(training.config, overrides=overrides, interpolate=False)
    if not any(
        word.deprel for words in read_conllu(run.workspace.conllu("train")) for word in words
    ):
        for name, component in list(config["components"].items()):
            if component.get("factory") in _PARSERS:
                config["nlp"]["pipeline"].remove(name)
                del config["components"][name]
    return config


def _complete(nlp: Language, training: Training) -> None:
    """Add what raw text needs and no gradient trains: tokens, sentences, words and lemmas."""
    if nlp.config["nlp"]["tokenizer"]["@tokenizers"] in _REPLACEABLE_TOKENIZERS:
        set_tokenization(nlp, tokenization_of(training.tokenization_source, training.lang))
    if not any("lemmatizer" in nlp.get_pipe_meta(name).factory for name in nlp.pipe_names):
        examples = Examples(training.run.workspace.docbin("train"))
        lemmatizer: Any = nlp.add_pipe("posinduce_lemmatizer", "lemmatizer")
        lemmatizer.initialize(
            lambda: examples(nlp), lexicon=next(iter(training.run.lexicons), None)
        )
        if not lemmatizer.lemmas.given:
            nlp.remove_pipe("lemmatizer")


def evaluate(run: Run, split: str = "test") -> dict[str, Any]:
    """Scores on the split, saved beside the other runs'."""
    name = run.pipeline.name if split == "test" else f"{run.pipeline.name}-{split}"
    record = run.workspace.metrics(f"runs/{name}")
    inputs = fingerprint([run.workspace.conllu(split)], read_json(run.record)["inputs"])
    return once(record, inputs, lambda: _score(run, split))


@use_numpy_blas()
def _score(run: Run, split: str) -> dict[str, Any]:
    log.info("Evaluating %s", run.pipeline)
    seen = {word.form for words in read_conllu(run.workspace.conllu("train")) for word in words}
    gold = list(read_records(run.workspace.conllu(split)))
    return score_pipeline(spacy.load(run.pipeline), gold, seen)
