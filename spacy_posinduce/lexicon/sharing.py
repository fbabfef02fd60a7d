"""One lexicon in memory for a pipeline's layer and its tagger, though each saves its own."""

import hashlib
from dataclasses import replace
from weakref import WeakValueDictionary

from .lexicon import Lexicon
from .packing import lexicon_from_native

_loaded: WeakValueDictionary[bytes, Lexicon] = WeakValueDictionary()


def for_models(lexicon: Lexicon) -> Lexicon:
    """Return the lexicon without its evidence, lemmas and tokenization, which no model reads."""
    if lexicon.evidence is lexicon.lemmas is lexicon.tokenization is None:
        return lexicon
    return replace(lexicon, evidence=None, lemmas=None, tokenization=None)


def shared_lexicon(saved: bytes) -> Lexicon:
    """Load a lexicon from bytes, or return the one already in memory from the same bytes."""
    key = hashlib.sha256(saved).digest()
    if (lexicon := _loaded.get(key)) is None:
        lexicon = _loaded[key] = lexicon_from_native(saved)
    return lexicon
