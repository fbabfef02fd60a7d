"""Finding our layers inside a pipeline."""

from spacy.language import Language
from thinc.api import Model

from ..lexicon.lexicon import Lexicon


def all_layers(nlp: Language) -> list[Model]:
    models = [getattr(pipe, "model", None) for _, pipe in nlp.pipeline]
    return [layer for model in models if isinstance(model, Model) for layer in model.walk()]


def find_layers(nlp: Language, name: str) -> list[Model]:
    return [layer for layer in all_layers(nlp) if layer.name == name]


def embedded_lexicon(nlp: Language) -> Lexicon | None:
    """The lexicon that the first lexicon layer has read, if there is one."""
    lexicons = (layer.attrs["features"].lexicon for layer in find_layers(nlp, "lexicon_embed"))
    return next(filter(None, lexicons), None)
