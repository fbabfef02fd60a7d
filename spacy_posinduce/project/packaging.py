"""Handing things over: the project to a new user, and a pipeline as a wheel."""

import logging
import re
import shutil
import tempfile
from importlib.metadata import version as installed_version
from pathlib import Path

from ..annotation.loading import load_pipeline
from ..files.atomic import atomic_path, write_bytes
from ..training.settings import project_template
from ..util.errors import InputError
from ..util.processes import run_python

log = logging.getLogger(__name__)

_PACKAGE = "spacy_posinduce"


def copy_project(folder: Path) -> None:
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError("exists and is not an empty folder", folder)
    template = project_template()
    for path in [*sorted(template.glob("configs/*.cfg")), template / "project.yml"]:
        write_bytes(folder / path.relative_to(template), path.read_bytes())


def build_wheel(
    source: Path, output: Path, name: str, version: str, lang: str, tokenized: bool = False
) -> Path:
    if not re.fullmatch(r"[a-z][a-z0-9_]*", name) or not re.fullmatch(r"\d+(\.\d+)*", version):
        raise InputError(
            "the name takes lower-case letters, digits and _, and the version looks like 1.0"
        )
    if not source.exists():
        raise InputError("no such file or folder", source)
    log.info("Loading %s", source)
    nlp = load_pipeline(str(source.resolve()), lang, tokenized)
    ours = f"{_PACKAGE}>={installed_version(_PACKAGE)}"
    nlp.meta["requirements"] = list(dict.fromkeys([*nlp.meta.get("requirements", ()), ours]))
    with tempfile.TemporaryDirectory() as scratch:
        nlp.to_disk(Path(scratch, "pipeline"))
        options = ["--name", name, "--version", version, "--build", "wheel"]
        command = ["spacy", "package", "pipeline", ".", *options]
        log.info("Building the wheel")
        done = run_python(command, Path(scratch))
        wheel = next(Path(scratch).glob("*/dist/*.whl"), None)
        if done.returncode or wheel is None:
            raise InputError(f"`spacy package` failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
        with atomic_path(output / wheel.name) as draft:
            shutil.copyfile(wheel, draft)
    return output / wheel.name
