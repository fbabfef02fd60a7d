"""Starting spaCy without PyTorch, for a pipeline that has no use for it."""

import re
import sys
from importlib import import_module
from pathlib import Path

_OWN_FACTORY = re.compile(r'"(posinduce_(?!encoder)\w+|tok2vec|sentencizer)"')
_OWN_ARCHITECTURE = re.compile(r'"(spacy-posinduce\.\w+|spacy\.Tok2VecListener)\.v\d+"')


def start_spacy_for(pipelines: list[str]) -> None:
    """Import thinc with PyTorch hidden, if these pipelines' files show that they do not need it.

    thinc imports PyTorch wherever that is installed, which takes longer than all the rest.
    """
    if "torch" in sys.modules or not all(map(_is_ours_alone, pipelines)):
        return
    sys.modules["torch"] = None  # type: ignore[assignment]  # Importing it now fails.
    try:
        import_module("thinc.api")
    finally:
        del sys.modules["torch"]


def _is_ours_alone(pipeline: str) -> bool:
    """Return whether a path is a lexicon, or a pipeline of our own components and layers."""
    config = Path(pipeline, "config.cfg")
    if not config.is_file():
        return Path(pipeline).is_file()
    settings = (line.partition(" = ") for line in config.read_text("utf-8", "replace").split("\n"))
    patterns = {"factory": _OWN_FACTORY, "@architectures": _OWN_ARCHITECTURE}
    return all(patterns[name].fullmatch(value) for name, _, value in settings if name in patterns)
