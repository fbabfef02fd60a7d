"""The registered components. Their code loads when one is made, not when spaCy starts."""

from typing import TYPE_CHECKING, Any

from spacy.language import Language

if TYPE_CHECKING:
    from .ruler import LexiconRuler

_ASSIGNS = ["token.pos", "token.tag", "token.morph", "token._.lexicon_attributes"]
_RULER_CONFIG = {"overwrite": False, "threshold": 0.5, "guess": True, "in_context": False}


def _factory(name: str) -> Any:
    return Language.factory(name, assigns=_ASSIGNS, default_config=_RULER_CONFIG)


@_factory("posinduce_ruler")
def make_ruler(
    nlp: Language, name: str, overwrite: bool, threshold: float, guess: bool, in_context: bool
) -> Any:
    from .ruler import LexiconRuler

    return _make(LexiconRuler, nlp, name, overwrite, threshold, guess, in_context)


@_factory("posinduce_propagation")
def make_propagation(
    nlp: Language, name: str, overwrite: bool, threshold: float, guess: bool, in_context: bool
) -> Any:
    from .inducers import PropagationRuler

    return _make(PropagationRuler, nlp, name, overwrite, threshold, guess, in_context)


@_factory("posinduce_prototypes")
def make_prototypes(
    nlp: Language, name: str, overwrite: bool, threshold: float, guess: bool, in_context: bool
) -> Any:
    from .inducers import PrototypesRuler

    return _make(PrototypesRuler, nlp, name, overwrite, threshold, guess, in_context)


@_factory("posinduce_bootstrap")
def make_bootstrap(
    nlp: Language, name: str, overwrite: bool, threshold: float, guess: bool, in_context: bool
) -> Any:
    from .inducers import BootstrapRuler

    return _make(BootstrapRuler, nlp, name, overwrite, threshold, guess, in_context)


def _make(kind: "type[LexiconRuler]", nlp: Language, name: str, *settings: Any) -> "LexiconRuler":
    return kind(nlp.vocab, name, **dict(zip(_RULER_CONFIG, settings, strict=True)))
