"""`posinduce annotate -o FOLDER/`: a file for each input, so that a long job can resume."""

import json
import logging
from collections import namedtuple
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ..files.atomic import write_bytes
from ..files.decoding import check_file, list_files, plain_suffix, read_lines, unpacked_name
from ..files.digests import digest, sha256
from ..files.json_lines import parse_json_line
from ..files.names import fitted, readable
from ..files.outputs import check_output, claim
from ..formats.interlinear.choices import choosing_tiers, given_tiers
from ..formats.registry import OUTPUT_ENDINGS, output_format
from ..util.errors import InputError
from ..util.messages import plural, some
from ..util.parallel import split_by_size
from ..util.progress import counted_progress
from .annotate import Totals, annotate, open_workers, report
from .inputs import InputOptions
from .numbering import Numbering
from .outputs import Output
from .workers import Workers
from .writing import Annotator, Pipeline

log = logging.getLogger(__name__)

# A hidden file of this heading, a hash of the pipeline and the options, and a line of JSON that
# gives each output's input: its path and hash. Older folders lack that line.
_RECORD, _HEADING = ".posinduce-annotate", "posinduce annotate, version 1"
# The options are hashed by `repr`, so these names must stay for released folders to resume.
_HashedAnalysis = namedtuple("Manner", "keep confidence sentence_per_line")  # type: ignore[name-match]
_HashedInput = namedtuple("InputOptions", "encoding plain tokenized offsets")  # type: ignore[name-match]


class Plan(NamedTuple):
    """Where a run that writes a file for each input finds its inputs and puts its outputs."""

    folder: Path
    roots: tuple[Path, ...]  # the inputs, as absolute paths
    options: InputOptions
    format: str = ""  # as --format names it
    tiers: tuple[str, ...] = ()  # as --tier gave them, since a worker would not know

    @property
    def ending(self) -> str:
        return OUTPUT_ENDINGS[self.format if output_format(None, self.format) else "sentences"][0]

    def name(self, path: Path) -> str:
        """Return the file's path within the input folder, which adding inputs does not change."""
        root = next(root for root in self.roots if path.is_relative_to(root))
        return path.name if root == path else path.relative_to(root).as_posix()

    def target(self, path: Path) -> Path:
        """Return the file in the output folder that this input is written to."""
        name = unpacked_name(Path(self.name(path)))
        stem = (
            name.with_suffix("") if plain_suffix(name) in (".txt", ".conllu", self.ending) else name
        )
        return self.folder / stem.parent / fitted(stem.name, self.ending)


def annotate_into(
    folder: Path,
    pipeline: Pipeline,
    paths: list[Path],
    options: InputOptions,
    jobs: int = 0,
    scheduler: str | None = None,
    file_format: str = "",
) -> None:
    """Annotate each input file into a file of its own in `folder`.

    Files that an earlier run with the same pipeline and options finished are passed over.
    """
    roots = tuple(path.absolute() for path in paths)
    plan = Plan(folder.absolute(), roots, options, file_format, given_tiers())
    files = list(dict.fromkeys(list_files(plan.roots)))
    _check_targets(plan, files)
    with claim(folder, is_folder=True):
        annotator = Annotator(pipeline)
        if due := _start(plan, annotator, files):
            _annotate_all(plan, annotator, due, jobs, scheduler)


def _annotate_all(
    plan: Plan, annotator: Annotator, due: list[Path], jobs: int, scheduler: str | None
) -> None:
    """Annotate the files: each long one with all the workers, and the rest side by side."""
    totals = Totals()
    with open_workers(annotator, jobs, scheduler) as workers:
        # A worker that sees the record shares the output folder too.
        is_shared = workers.see([plan.folder / _RECORD, *due])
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


def _start(plan: Plan, annotator: Annotator, files: list[Path]) -> list[Path]:
    """Record the pipeline, options and inputs in the output folder, and return the inputs to do.

    Raises an InputError if the folder holds CoNLL-U that was written with other ones.
    """
    _, lang, _, options = annotator.pipeline
    settings: list[object] = [lang, _HashedAnalysis(*options[:3]), _HashedInput(*plan.options[:4])]
    settings += filter(None, [plan.options.tag_map, plan.tiers])
    lines = [_HEADING, digest([*annotator.files().values(), *settings])]
    record = plan.folder / _RECORD
    earlier = list(read_lines(record)) if record.exists() else []
    if earlier[:2] != lines and next(plan.folder.rglob(f"*{plan.ending}"), None):
        cause = "holds CoNLL-U or other output that this pipeline did not write with these options"
        raise InputError(f"{cause}; choose another folder", plan.folder)
    origins = parse_json_line("".join(earlier[2:])) or {}
    due = _unfinished(plan, files, origins)
    origins |= {_key(plan, path): _origin(path) for path in due}
    if due:
        write_bytes(record, "\n".join([*lines, json.dumps(origins), ""]).encode())
    return due


def _unfinished(plan: Plan, files: list[Path], origins: dict[str, list[str]]) -> list[Path]:
    """Return the inputs that have no output yet. Refuse one whose output came of another input.

    A finished file is never written again, since a person may have corrected it.
    """
    finished = {path: target for path in files if (target := plan.target(path)).exists()}
    stale, unknown = [], []
    for path, target in finished.items():
        place, content = now = _origin(path)
        old_place, old_content = origins.get(_key(plan, path), now)
        # An input that has only moved is the same input.
        if place != old_place and content != old_content:
            raise InputError(f"came of {old_place}, not {path}; choose another folder", target)
        # A seal sets an output's time back by up to a second.
        if content != old_content or path.stat().st_mtime > target.stat().st_mtime + 1:
            stale.append(str(target))
        elif _key(plan, path) not in origins:
            unknown.append(str(target))
    if finished:
        log.info("Passing over %s of %d", plural(len(finished), "finished file"), len(files))
    if stale:
        log.warning(
            "The input has changed since it gave %s; delete those to redo them", some(stale)
        )
    if unknown:
        log.warning("Passed over %s, with no record that they came of these inputs", some(unknown))
    return [path for path in files if path not in finished]


def _key(plan: Plan, path: Path) -> str:
    """Return the name under which the record lists an input's output. Some disks ignore case."""
    return plan.target(path).relative_to(plan.folder).as_posix().casefold()


def _origin(path: Path) -> list[str]:
    """Return an input's real path and the hash of its content."""
    return [str(path.resolve()), sha256(path)]


def _annotate_alone(plan: Plan, annotator: Annotator, path: Path) -> Totals:
    """Annotate one file into the output folder, in this process alone."""
    return _annotate_file(plan, Workers(annotator, jobs=1), path)


def _annotate_file(plan: Plan, workers: Workers, path: Path) -> Totals:
    """Annotate one file into the output folder with these workers, and return its counts."""
    numbering, totals = Numbering({path: readable(plan.name(path))}, names_files=True), Totals()
    _, lang, _, options = workers.annotator.pipeline
    output = Output(
        output_format(None, plan.format), [path], plan.options.encoding, options.keep, lang
    )
    with choosing_tiers(plan.tiers):
        output.write(plan.target(path), annotate(workers, [path], plan.options, numbering, totals))
    if not totals["words"]:
        log.warning("%s holds no words", path)
    log.info("Wrote %s", plan.target(path))
    return totals
