"""The pipelines that a server offers, under their names."""

import shutil
from collections.abc import Sequence
from pathlib import Path

from ..annotation.writing import Annotator, Pipeline
from ..util.errors import InputError

TOKENIZER, TAGGER, PARSER = "tokenizer", "tagger", "parser"
_ASSIGNS = {TAGGER: {"token.pos", "token.tag", "token._.glosses"}, PARSER: {"token.dep"}}


class Model:
    """One pipeline. Its Annotator loads it afresh whenever its vocabulary has grown large."""

    def __init__(self, name: str, source: str) -> None:
        self.name, self.annotator = name, Annotator(Pipeline(source))
        nlp = self.annotator.nlp()
        assigned = {own for pipe in nlp.pipe_names for own in nlp.get_pipe_meta(pipe).assigns}
        self.parts = [TOKENIZER, *(part for part, own in _ASSIGNS.items() if own & assigned)]
        sources = (
            f"{own['name']} ({own['license']})"
            for own in nlp.meta.get("sources", ())
            if {"name", "license"} <= set(own)
        )
        self.acknowledgements = [*filter(None, [nlp.meta.get("url")]), *sources]


def open_models(sources: Sequence[str], scratch: Path) -> dict[str, Model]:
    """Load pipelines, each named for its folder, file or package. The first is the default.

    Each is served from a copy in `scratch`, so that training it again changes no answer.
    """
    models: dict[str, Model] = {}
    for source in sources:
        path = Path(source).resolve()
        if path.name in models:
            raise InputError("another of the pipelines has this name; rename one", source)
        copy = scratch / path.name
        if path.is_file():
            shutil.copyfile(path, copy)
        elif (path / "config.cfg").is_file():
            shutil.copytree(path, copy)
        try:
            models[path.name] = Model(path.name, str(copy) if copy.exists() else source)
        except InputError as error:
            raise InputError(str(error).replace(str(copy), source)) from None
    return models


def find_model(models: dict[str, Model], name: str) -> Model:
    """Return the model with this name, or else the first whose name starts so, up to a hyphen."""
    starting = (model for own, model in models.items() if not name or own.startswith(f"{name}-"))
    if found := models.get(name) or next(starting, None):
        return found
    raise InputError(f"the requested model does not exist; there is {', '.join(models)}")
