"""Handing things over: the project to a new user, and a pipeline as a wheel."""

import re
import shutil
import subprocess
import sys
import tempfile
from importlib import import_module
from importlib.metadata import version as installed_version
from pathlib import Path

import spacy
from spacy.language import Language

from ..formats.atomic import atomic_path, write_bytes
from ..lexicon.storage import read_lexicon
from ..util.errors import InputError

_PACKAGE = "spacy_posinduce"


def copy_project(folder: Path) -> None:
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError("exists and is not an empty folder", folder)
    installed = Path(*import_module(_PACKAGE).__path__)
    # A wheel carries the project inside the package; a checkout has it beside the package.
    template = installed / "template" if (installed / "template").is_dir() else installed.parent
    for path in [*sorted(template.glob("configs/*.cfg")), template / "project.yml"]:
        write_bytes(folder / path.relative_to(template), path.read_bytes())


def build_wheel(source: Path, output: Path, name: str, version: str, lang: str) -> Path:
    if not re.fullmatch(r"[a-z][a-z0-9_]*", name) or not re.fullmatch(r"\d+(\.\d+)*", version):
        raise InputError(
            "the name takes lower-case letters, digits and _, and the version looks like 1.0"
        )
    nlp = _trained(source) if source.is_dir() else _from_lexicon(source, lang)
    nlp.meta["requirements"] = [f"{_PACKAGE}>={installed_version(_PACKAGE)}"]
    with tempfile.TemporaryDirectory() as scratch:
        nlp.to_disk(Path(scratch, "pipeline"))
        options = ["--name", name, "--version", version, "--build", "wheel"]
        command = [sys.executable, "-m", "spacy", "package", "pipeline", ".", *options]
        done = subprocess.run(command, cwd=scratch, capture_output=True, text=True, check=False)
        wheel = next(Path(scratch).glob("*/dist/*.whl"), None)
        if done.returncode or wheel is None:
            raise InputError(f"`spacy package` failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
        with atomic_path(output / wheel.name) as draft:
            shutil.copyfile(wheel, draft)
    return output / wheel.name


def _trained(folder: Path) -> Language:
    nlp = spacy.load(folder)
    # Our parsers are trained on single sentences, so running text must be cut up for them.
    if nlp.has_pipe("parser") and not {"sentencizer", "senter"} & set(nlp.pipe_names):
        nlp.add_pipe("sentencizer", first=True)
    return nlp


def _from_lexicon(path: Path, lang: str) -> Language:
    lexicon = read_lexicon(path)
    try:
        nlp = spacy.blank(lang)
    except ImportError:
        raise InputError(f"spaCy cannot make a pipeline for {lang!r} here; use --lang xx") from None
    config = {"in_context": lexicon.transitions is not None, "threshold": 0.0}
    nlp.add_pipe("posinduce_ruler", config=config).initialize(lexicon=lexicon)  # type: ignore[attr-defined]
    return nlp
