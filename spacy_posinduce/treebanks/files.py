"""Which files make up a treebank, which split each is of, and what the treebank is called."""

import logging
import re
from pathlib import Path

from spacy.util import get_lang_class

from ..files.decoding import list_files, plain_suffix
from ..formats.registry import find_format
from ..formats.start import Start
from ..util.errors import InputError

log = logging.getLogger(__name__)

SPLITS = ("train", "dev", "test")
_SPLIT_NAME = re.compile(r"(?<![a-z])(train|dev|test)(?![a-z])")
# A UD repository keeps the sources of its splits here.
_UD_SOURCES = "not-to-release"


def is_twt(source: Path) -> bool:
    """Return whether a source is a wheel, which is taken for the Turkish Web Treebank."""
    return source.suffix == ".whl"


def treebank_files(source: Path) -> list[Path]:
    """Return the annotated files in and below a folder, or just the source if it is a file."""
    if not source.is_dir():
        return [source]
    files = folder_files(source)
    found = [path for path in files if _is_annotated(path)]
    # If nothing looks annotated, reading what was meant to be will say what is wrong with it.
    found = found or [path for path in files if _SPLIT_NAME.search(path.name.lower())]
    if not found:
        cause = "the folder holds no CoNLL-U, and no tagged text such as train.txt"
        raise InputError(cause, source)
    return found


def folder_files(folder: Path) -> list[Path]:
    """List the files below a folder, except UD's unreleased sources and a project's copies."""
    files = [path for path in list_files([folder]) if _UD_SOURCES not in path.parts]
    # Below a project's own folder lie its copies of the splits.
    projects = {path.parent for path in files if path.name == "project.yml"}
    return [path for path in files if projects.isdisjoint(path.parents[1:])]


def split_of(path: Path, source: Path) -> str:
    """Return the last of `train`, `dev` and `test` in a file's path within `source`, or `train`."""
    name = str(path.relative_to(source)) if source.is_dir() else path.name
    return ["train", *_SPLIT_NAME.findall(name.lower())][-1]


def treebank_name(source: Path) -> str:
    """Return a treebank's name, such as `hu_szeged` for hu_szeged-ud-train.conllu or its folder.

    A file named only for its split, such as train.txt, gives the name of its folder.
    """
    if is_twt(source):
        return "tr_twt"
    first = treebank_files(source)[0]
    name = re.split(r"-ud-|\.", first.name)[0]
    return first.resolve().parent.name if name.lower() in SPLITS else name


def language_of(source: Path) -> str:
    """Return the language code that starts a treebank's name if spaCy has it, or else `xx`."""
    code = treebank_name(source).partition("_")[0]
    try:
        language = get_lang_class(code) if code.isalpha() and len(code) < 4 else None
    except ImportError:
        return "xx"
    try:
        # spaCy knows a language by other codes too, such as yor, but trains it only under its own.
        return (language and language().lang) or "xx"
    except ImportError as error:
        cause = str(error).splitlines()[0]
        log.warning("spaCy cannot tokenise %r here, so the language is xx (%s)", code, cause)
        return "xx"


def _is_annotated(path: Path) -> bool:
    """Return whether a file looks like annotated sentences in any format."""
    if plain_suffix(path) == ".conll":
        return True
    try:
        # Tags and separators are ASCII, so any code page will do to tell the format.
        return bool(find_format(Start(path, "latin-1"), lambda row: row.records))
    except InputError:
        return False
