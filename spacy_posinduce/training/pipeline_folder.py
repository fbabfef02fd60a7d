"""The folder of a trained pipeline: what goes into it, and whether it may be replaced."""

from collections.abc import Iterable
from pathlib import Path

import srsly

from ..files.atomic import write_bytes, write_json
from ..lexicon.lexicon import Lexicon
from ..lexicon.packing import lexicon_to_bytes
from ..util.errors import InputError
from ..util.messages import some
from .material import Trained

LEXICON, RECORD, LOG = "lexicon", "training.json", "training.log"
_OUR_FILES = {"config.cfg", "meta.json", "tokenizer", "vocab", LEXICON, RECORD, LOG}
# File managers leave these wherever they look.
_LITTER = {".DS_Store", "Thumbs.db", "desktop.ini"}


def write_pipeline(folder: Path, trained: Trained, lexicon: Lexicon | None = None) -> None:
    """Save the pipeline with its notes and log, and with the whole lexicon for `explain`."""
    trained.nlp.to_disk(folder)
    write_json(folder / RECORD, trained.notes)
    if trained.log:
        write_bytes(folder / LOG, trained.log.encode())
    if lexicon:
        write_bytes(folder / LEXICON, lexicon_to_bytes(lexicon))


def check_pipeline_folder(folder: Path, inputs: Iterable[Path]) -> None:
    """Refuse an output folder unless it is new, is empty, or holds only a pipeline of ours."""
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
        names -= _OUR_FILES | set(srsly.read_json(folder / "meta.json").get("components", ()))
    return sorted(names)
