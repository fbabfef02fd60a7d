"""Whether a folder may be replaced by a new pipeline."""

from collections.abc import Iterable
from pathlib import Path

from ..util.errors import InputError
from ..util.messages import some
from .conditions import LOG, RECORD
from .workspace import read_json

LEXICON = "lexicon"
_OUR_FILES = {"config.cfg", "meta.json", "tokenizer", "vocab", LEXICON, RECORD, LOG}
# File managers leave these wherever they look.
_LITTER = {".DS_Store", "Thumbs.db", "desktop.ini"}


def check_pipeline_folder(folder: Path, inputs: Iterable[Path]) -> None:
    """It must be new or empty, or hold a pipeline that we trained and nothing else."""
    place = folder.resolve()
    if Path.cwd().is_relative_to(place):
        raise InputError("the output is the current folder or holds it; name a new one", folder)
    for path in inputs:
        if path.resolve().is_relative_to(place):
            raise InputError(f"the input {path} lies in the output; choose another name", folder)
        if path.is_dir() and place.is_relative_to(path.resolve()):
            raise InputError(f"the output lies in the input folder {path}", folder)
    existing = next(path for path in (place, *place.parents) if path.exists())
    if not existing.is_dir():
        raise InputError("is a file, and the pipeline needs a folder", existing)
    if others := _other_files(folder) if folder.exists() else []:
        cause = f"holds something other than a pipeline from `posinduce train` ({some(others)})"
        raise InputError(f"{cause}; choose another name for the output", folder)


def _other_files(folder: Path) -> list[str]:
    names = {path.name for path in folder.iterdir()} - _LITTER
    if {RECORD, "meta.json"} <= names:
        names -= _OUR_FILES | set(read_json(folder / "meta.json").get("components", ()))
    return sorted(names)
