"""The downstream runs: one pipeline for each condition and random seed, each trained once."""

import logging
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from ..corpus.cache import caching, code_digest
from ..encoders.lexicons import make_lexicon
from ..encoders.loading import describe
from ..files.digests import fingerprint
from ..lexicon.seeds.coverage import report_coverage
from ..lexicon.storage import as_lexicon, write_lexicon
from ..ml.blas import use_numpy_blas
from ..training.building import build_pipeline
from ..training.pipeline_folder import RECORD, write_pipeline
from ..training.pretraining import pretrained
from ..training.settings import Settings, default_config, read_settings
from ..treebanks.support import support_files
from ..util.errors import InputError
from ..util.parallel import count_jobs
from ..util.processes import process_map
from .preparing import read_sources
from .workspace import NO_LEXICON, Workspace, is_current

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Run:
    """One condition and random seed, and where its files are."""

    workspace: Workspace
    condition: str
    random_seed: int = 0
    lexicon_name: str = ""  # if it is not the condition's
    variant: str = ""  # tells its pipeline from others of the same condition

    @property
    def pipeline(self) -> Path:
        return self.workspace.pipeline(self.condition + self.variant, self.random_seed)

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
    """A run and its settings, as paths that are cheap to send to a worker."""

    run: Run
    config: Path
    lang: str
    max_steps: int = 0
    support: tuple[Path, ...] = ()
    word_order: str = ""
    ensemble: int = 1
    encoder: str = ""
    keep_encoder: bool = False

    @classmethod
    def as_recorded(
        cls,
        run: Run,
        config: Path,
        max_steps: int = 0,
        ensemble: int = 1,
        keep_encoder: bool = False,
    ) -> "Training":
        """Make a Training with the workspace's own language, support and encoder."""
        sources = read_sources(run.workspace)
        support = tuple(map(Path, sources.support))
        teachers = ensemble, sources.encoder, keep_encoder
        return cls(run, config, sources.lang, max_steps, support, sources.word_order, *teachers)

    @property
    def inputs(self) -> str:
        """A fingerprint of all that the pipeline depends on, with the code, as in the cache."""
        workspace = self.run.workspace
        files = [self.config, workspace.docbin("train"), workspace.docbin("dev")]
        files += filter(Path.exists, [workspace.counts])
        files += [*filter(None, [self.run.lexicon]), *filter(Path.exists, [workspace.sample])]
        settings = [code_digest(), self.lang, self.max_steps, self.word_order]
        settings += [self.ensemble] if self.ensemble > 1 else []
        if self.encoder:
            settings += [describe(self.encoder)["revision"], self.keep_encoder]
        return fingerprint([*files, *support_files(self.support)], *settings)

    def read_settings(self) -> Settings:
        """Read the config and the support treebanks, and load any encoder."""
        options = self.max_steps, self.ensemble, self.support, self.word_order
        return read_settings(
            self.config, self.lang, self.run.random_seed, *options, self.encoder, self.keep_encoder
        )


def train_all(trainings: list[Training], jobs: int) -> None:
    """Train, side by side, the pipelines whose inputs have changed."""
    due = [each for each in trainings if not is_current(each.run.record, each.inputs)]
    log.info("%d of %d pipelines need training", len(due), len(trainings))
    supported = [each for each in due if each.support]
    if len(supported) > 1 and (first := supported[0].read_settings()).support:
        # Once, ahead of the trainings that will find it in the cache.
        with use_numpy_blas(), caching():
            pretrained(first.config, first.support, first.max_steps)
    # With cores to spare, it is each ensemble's members that are trained side by side.
    if len(due) < count_jobs(jobs) and any(each.ensemble > 1 for each in due):
        process_map(partial(train, jobs=jobs), due, 1)
    else:
        process_map(train, due, jobs)


def train(training: Training, jobs: int = 1) -> None:
    """Train one run's pipeline from its workspace's files, and save it there."""
    run, workspace, inputs = training.run, training.run.workspace, training.inputs
    paths = {split: str(workspace.docbin(split)) for split in ("train", "dev")}
    settings = training.read_settings()
    trained = build_pipeline(
        settings,
        workspace.read_encoded_data(settings, jobs),
        as_lexicon(run.lexicon),
        str(run.pipeline),
        jobs,
        paths | {"lexicon": str(run.lexicon) if run.lexicon else None},
    )
    record = {"inputs": inputs, "config": str(training.config), "max_steps": training.max_steps}
    record |= {"keep_encoder": True} if training.keep_encoder else {}
    write_pipeline(run.pipeline, trained._replace(notes=record | trained.notes))


def propagate_run(training: Training, method: str = "neural", jobs: int = 1) -> None:
    """Grow the workspace's seed into the run's lexicon, with the help of any encoder."""
    # A lexicon owes nothing to the config, and to the support only through an encoder.
    support = training.support if training.encoder else ()
    run, settings = (
        training.run,
        replace(training, config=default_config(), support=support).read_settings(),
    )
    if settings.encoder and method != "neural":
        raise InputError("an encoder works with the method neural alone")
    assert run.lexicon
    with caching():
        data, seed = run.workspace.read_encoded_data(settings, jobs), run.workspace.read_seed()
        if seed:
            report_coverage(seed, data.corpus.index)
        lexicon = make_lexicon(
            data.corpus, seed, data.encoded, run.random_seed, jobs, method=method
        )
    write_lexicon(lexicon, run.lexicon)
