"""`posinduce annotate -o FOLDER/`: a file for each input, so that a long job can resume."""

import logging
from collections import namedtuple
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ..files.atomic import check_output, write_lines
from ..files.decoding import check_file, list_files, plain_suffix, read_lines, unpacked_name
from ..files.digests import digest
from ..util.errors import InputError
from ..util.messages import plural, some
from ..util.parallel import split_by_size
from ..util.progress import counted_progress
from .annotate import Totals, annotate, open_workers, report
from .inputs import InputOptions
from .numbering import Numbering
from .workers import Workers
from .writing import Annotator, Pipeline

log = logging.getLogger(__name__)

# A hidden file of two lines: this heading, and a hash of the pipeline and the options.
_RECORD, _HEADING = ".posinduce-annotate", "posinduce annotate, version 1"
# The options are hashed by `repr`, so these names must stay for released folders to resume.
_HashedAnalysis = namedtuple("Manner", "keep confidence sentence_per_line")  # type: ignore[name-match]
_HashedInput = namedtuple("InputOptions", "encoding plain tokenized offsets")  # type: ignore[name-match]


class Plan(NamedTuple):
    """Where a run that writes a file for each input finds its inputs and puts its outputs."""

    folder: Path
    roots: tuple[Path, ...]  # the inputs, as absolute paths
    options: InputOptions

    def name(self, path: Path) -> str:
        """Return the file's path within the input folder, which adding inputs does not change."""
        root = next(root for root in self.roots if path.is_relative_to(root))
        return path.name if root == path else path.relative_to(root).as_posix()

    def target(self, path: Path) -> Path:
        """Return the .conllu file in the output folder that this input is written to."""
        name = unpacked_name(Path(self.name(path)))
        stem = name.with_suffix("") if plain_suffix(name) in (".txt", ".conllu") else name
        return self.folder / f"{stem}.conllu"


def annotate_into(
    folder: Path,
    pipeline: Pipeline,
    paths: list[Path],
    options: InputOptions,
    jobs: int = 0,
    scheduler: str | None = None,
) -> None:
    """Annotate each input file into a .conllu file of its own in `folder`.

    Files that an earlier run with the same pipeline and options finished are passed over.
    """
    plan = Plan(folder.absolute(), tuple(path.absolute() for path in paths), options)
    files = list(dict.fromkeys(list_files(plan.roots)))
    _check_targets(plan, files)
    annotator = Annotator(pipeline)
    record = _claim(plan, annotator)
    due, totals = _unfinished(plan, files), Totals()
    if not due:
        return
    with open_workers(annotator, jobs, scheduler) as workers:
        # A worker that sees the record shares the output folder too.
        is_shared = workers.see([record, *due])
        whole, long = split_by_size(due, workers.count) if is_shared else ([], due)
        for path in long:
            totals += _annotate_file(plan, workers, path)
        done = workers.map_files(partial(_annotate_alone, plan), whole)
        totals = sum(counted_progress(done, len(whole), "Annotating files"), totals)
    report(totals)


def _check_targets(plan: Plan, files: list[Path]) -> None:
    """Refuse an input that is missing, or whose output would replace an input or another's."""
    sources: dict[str, Path] = {}
    for path in files:
        check_file(path)
        target = plan.target(path)
        check_output(target, plan.roots)
        # Some file systems ignore case.
        if (other := sources.setdefault(str(target).casefold(), path)) != path:
            raise InputError(f"both {other} and {path} would be written here; rename one", target)


def _claim(plan: Plan, annotator: Annotator) -> Path:
    """Record the pipeline and the options in the output folder, and return the record's path.

    Raises an InputError if the folder holds CoNLL-U that was written with other ones.
    """
    _, lang, _, options = annotator.pipeline
    settings = [lang, _HashedAnalysis(*options[:3]), _HashedInput(*plan.options)]
    lines = [_HEADING, digest([*annotator.files().values(), *settings])]
    record = plan.folder / _RECORD
    if record.exists() and list(read_lines(record)) == lines:
        return record
    if next(plan.folder.rglob("*.conllu"), None):
        cause = "holds CoNLL-U that this pipeline did not write with these options"
        raise InputError(f"{cause}; choose another folder", plan.folder)
    write_lines(record, lines)
    return record


def _unfinished(plan: Plan, files: list[Path]) -> list[Path]:
    """Return the inputs that have no output yet, and warn of those that are newer than theirs.

    A finished file is never written again, since a person may have corrected it.
    """
    finished = {path: target for path in files if (target := plan.target(path)).exists()}
    if finished:
        log.info("Passing over %s of %d", plural(len(finished), "finished file"), len(files))
    stale = [str(t) for path, t in finished.items() if path.stat().st_mtime > t.stat().st_mtime]
    if stale:
        log.warning(
            "The input has changed since it gave %s; delete those to redo them", some(stale)
        )
    return [path for path in files if path not in finished]


def _annotate_alone(plan: Plan, annotator: Annotator, path: Path) -> Totals:
    """Annotate one file into the output folder, in this process alone."""
    return _annotate_file(plan, Workers(annotator, jobs=1), path)


def _annotate_file(plan: Plan, workers: Workers, path: Path) -> Totals:
    """Annotate one file into the output folder with these workers, and return its counts."""
    numbering, totals = Numbering({path: plan.name(path)}, names_files=True), Totals()
    write_lines(plan.target(path), annotate(workers, [path], plan.options, numbering, totals))
    if not totals["words"]:
        log.warning("%s holds no words", path)
    log.info("Wrote %s", plan.target(path))
    return totals
