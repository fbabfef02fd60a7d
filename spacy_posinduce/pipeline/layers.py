"""Finding our layers inside a pipeline."""

from spacy.language import Language
from thinc.api import Model

from ..lexicon.lexicon import Lexicon


def all_layers(nlp: Language) -> list[Model]:
    """List every thinc layer in the pipeline's components."""
    models = [getattr(pipe, "model", None) for _, pipe in nlp.pipeline]
    return [layer for model in models if isinstance(model, Model) for layer in model.walk()]


def find_layers(nlp: Language, name: str) -> list[Model]:
    """List the pipeline's thinc layers that have this name."""
    return [layer for layer in all_layers(nlp) if layer.name == name]


def embedded_lexicon(nlp: Language) -> Lexicon | None:
    """Return the lexicon of the pipeline's first lexicon layer that has one, or None."""
    lexicons = (layer.attrs["features"].lexicon for layer in find_layers(nlp, "lexicon_embed"))
    return next(filter(None, lexicons), None)
