"""The downstream runs: one pipeline for each condition and random seed, each trained once."""

import logging
import shutil
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.training import Corpus as Examples
from spacy.util import load_config
from thinc.api import Config

from ..corpus.cache import caching
from ..corpus.sample import ENSEMBLE_WORDS, SAMPLE_WORDS, first_words
from ..files.atomic import atomic_path, write_json
from ..files.digests import fingerprint
from ..formats.annotated.conllu import read_conllu, read_records
from ..formats.annotated.sentence_keys import ANNOTATED, record_key
from ..lexicon.storage import read_lexicon
from ..ml.blas import use_numpy_blas
from ..pipeline.tokenizations import tokenization_of
from ..pipeline.tokenizer import TOKENIZER, set_tokenization
from ..training.adaptation import can_use_support
from ..training.ensembles import distil_members
from ..training.pretraining import check_takes_support, pretrained
from ..training.recipe import Material, train_pipeline
from ..treebanks.files import SPLITS
from ..treebanks.support import credit, read_support, support_files
from ..util.errors import InputError
from ..util.processes import process_map
from .preparation import read_sources
from .workspace import NO_LEXICON, Workspace, is_current, read_json

log = logging.getLogger(__name__)

RECORD = "training.json"
LOG = "training.log"
_SEEDS_APART = 1000
_PARSERS = ("parser", "posinduce_parser")
_REPLACEABLE_TOKENIZERS = (TOKENIZER, "spacy.Tokenizer.v1")


@dataclass(frozen=True)
class Run:
    workspace: Workspace
    condition: str
    random_seed: int = 0
    lexicon_name: str = ""  # if it is not the condition's
    folder: Path | None = None  # the pipeline's, if that is not in the workspace

    @property
    def pipeline(self) -> Path:
        return self.folder or self.workspace.pipeline(self.condition, self.random_seed)

    @property
    def members(self) -> Path:
        """Where an ensemble's pipelines are kept until they are distilled."""
        return self.pipeline.with_name(f".{self.pipeline.name}.ensemble")

    @property
    def record(self) -> Path:
        return self.pipeline / RECORD

    @property
    def lexicon(self) -> Path | None:
        if self.condition == NO_LEXICON:
            return None
        return self.workspace.lexicon(self.lexicon_name or self.condition)


@dataclass(frozen=True)
class Training:
    run: Run
    config: Path
    lang: str
    max_steps: int = 0
    support: tuple[Path, ...] = ()
    word_order: str = ""
    ensemble: int = 1

    @classmethod
    def as_recorded(
        cls, run: Run, config: Path, max_steps: int = 0, ensemble: int = 1
    ) -> "Training":
        """With the language and support that the workspace was made with."""
        sources = read_sources(run.workspace)
        support = tuple(map(Path, sources.support))
        return cls(run, config, sources.lang, max_steps, support, sources.word_order, ensemble)

    @property
    def inputs(self) -> str:
        workspace = self.run.workspace
        files = [self.config, workspace.docbin("train"), workspace.docbin("dev")]
        files += [self.tokenization_source, *filter(None, [self.run.lexicon])]
        files += [*filter(Path.exists, [workspace.sample]), *support_files(self.support)]
        settings = [self.lang, self.max_steps, self.word_order]
        return fingerprint(files, *settings, *([self.ensemble] if self.ensemble > 1 else []))

    @property
    def members(self) -> list["Training"]:
        """Those of its ensemble, if it has one. The first is as it would be alone."""
        run = self.run
        seeds = (run.random_seed + n * _SEEDS_APART for n in range(self.ensemble))
        runs = (replace(run, random_seed=s, folder=run.members / str(s)) for s in seeds)
        return [replace(self, run=own, ensemble=1) for own in runs] if self.ensemble > 1 else []

    @property
    def tokenization_source(self) -> Path:
        """Every condition tokenizes as the counts were."""
        workspace = self.run.workspace
        return workspace.counts if workspace.counts.exists() else workspace.conllu("train")


def train_all(trainings: list[Training], jobs: int) -> None:
    """Train side by side those whose inputs have changed."""
    due = [each for each in trainings if not is_current(each.run.record, each.inputs)]
    log.info("%d of %d pipelines need training", len(due), len(trainings))
    if members := [member for each in due for member in each.members]:
        train_all(members, jobs)
    if len(supported := [each for each in due if each.support]) > 1:
        # Once, ahead of the trainings that will find it in the cache.
        first = supported[0]
        with use_numpy_blas(), caching():
            config = training_config(first, with_parser=True)
            pretrained(config, read_support(first.support), first.max_steps)
    process_map(train, due, jobs)


def train(training: Training) -> None:
    run, inputs = training.run, training.inputs
    with atomic_path(run.pipeline) as draft:
        draft.mkdir()
        nlp, notes = build_pipeline(training, draft / LOG, str(run.pipeline))
        nlp.to_disk(draft)
        settings = {"config": str(training.config), "max_steps": training.max_steps}
        write_json(draft / RECORD, {"inputs": inputs, **settings, **notes})
    shutil.rmtree(run.members, ignore_errors=True)


def build_pipeline(
    training: Training, record: Path, label: str, jobs: int = 1
) -> tuple[Language, dict[str, Any]]:
    """A whole pipeline, and notes on how it was trained."""
    material = _material(training, label)
    has_trees = any(word.deprel for words in material.train for word in words)
    config = training_config(training, with_parser=has_trees or material.support is not None)
    if training.members:
        return _from_ensemble(training, config, material, label, jobs)
    with use_numpy_blas(), caching():
        nlp, notes = train_pipeline(config, material, record, label, training.max_steps)
        _complete(nlp, training)
    workspace = training.run.workspace
    keys = {record_key(r) for split in SPLITS for r in read_records(workspace.conllu(split))}
    nlp.meta[ANNOTATED] = " ".join(sorted(keys))
    if material.support:
        nlp.meta["sources"] = list(map(credit, training.support))
    return nlp, notes


def _from_ensemble(
    training: Training, config: Config, material: Material, label: str, jobs: int
) -> tuple[Language, dict[str, Any]]:
    """Distilling takes as many steps as a member did."""
    train_all(training.members, jobs)
    runs = [member.run for member in training.members]
    notes = read_json(runs[0].record)
    notes = {name: notes[name] for name in ("word_order", "dev_curve", "steps") if name in notes}
    with use_numpy_blas():
        folders = [run.pipeline for run in runs]
        nlp = distil_members(folders, config, material, notes["steps"], label)
    return nlp, notes | {"ensemble": training.ensemble}


def training_config(training: Training, with_parser: bool = True) -> Config:
    """The user's config with this run's paths."""
    run = training.run
    overrides: dict[str, Any] = {
        "nlp.lang": training.lang,
        "system.seed": run.random_seed,
        "paths.train": str(run.workspace.docbin("train")),
        "paths.dev": str(run.workspace.docbin("dev")),
        "paths.lexicon": run.lexicon and str(run.lexicon),
    }
    if training.max_steps:
        overrides["training.max_steps"] = training.max_steps
    if not training.config.is_file():
        raise InputError("no such config", training.config)
    config = load_config(training.config, overrides=overrides, interpolate=False)
    if training.support:
        check_takes_support(config)
    for name, component in list(config["components"].items()):
        if component.get("factory") in _PARSERS and not with_parser:
            config["nlp"]["pipeline"].remove(name)
            del config["components"][name]
    return config


def sample_words(training: Training) -> int:
    return ENSEMBLE_WORDS if training.members else SAMPLE_WORDS


def _material(training: Training, label: str) -> Material:
    workspace, lexicon = training.run.workspace, training.run.lexicon
    train, dev = (list(read_conllu(workspace.conllu(split))) for split in ("train", "dev"))
    material = Material(train, dev)
    if workspace.sample.exists():
        sentences = (record.forms() for record in read_records(workspace.sample))
        material.text = first_words(sentences, sample_words(training))
    if training.support:
        material.lexicon = read_lexicon(lexicon) if lexicon else None
        if can_use_support(material.lexicon):
            material.support, material.word_order = (
                read_support(training.support),
                training.word_order,
            )
        else:
            cause = "needs a propagated lexicon with UD's parts of speech (see --tag-map)"
            log.warning("%s: the support is not used, since it %s", label, cause)
    return material


def _complete(nlp: Language, training: Training) -> None:
    """Add what raw text needs and no gradient trains: tokens, sentences, words and lemmas."""
    if nlp.config["nlp"]["tokenizer"]["@tokenizers"] in _REPLACEABLE_TOKENIZERS:
        set_tokenization(nlp, tokenization_of(training.tokenization_source, training.lang))
    if not any("lemmatizer" in nlp.get_pipe_meta(name).factory for name in nlp.pipe_names):
        examples = Examples(training.run.workspace.docbin("train"))
        lemmatizer: Any = nlp.add_pipe("posinduce_lemmatizer", "lemmatizer")
        lemmatizer.initialize(lambda: examples(nlp), lexicon=training.run.lexicon)
        if not lemmatizer.lemmas.given:
            nlp.remove_pipe("lemmatizer")
