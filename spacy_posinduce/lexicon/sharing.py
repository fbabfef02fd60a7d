"""One lexicon in memory for a pipeline's layer and its tagger, though each saves its own."""

import hashlib
from dataclasses import replace
from weakref import WeakValueDictionary

from .lexicon import Lexicon
from .packing import lexicon_from_native

_loaded: WeakValueDictionary[bytes, Lexicon] = WeakValueDictionary()


def for_models(lexicon: Lexicon) -> Lexicon:
    """Without the parts that neither needs."""
    if lexicon.evidence is lexicon.lemmas is lexicon.tokenization is None:
        return lexicon
    return replace(lexicon, evidence=None, lemmas=None, tokenization=None)


def shared_lexicon(saved: bytes) -> Lexicon:
    key = hashlib.sha256(saved).digest()
    if (lexicon := _loaded.get(key)) is None:
        lexicon = _loaded[key] = lexicon_from_native(saved)
    return lexicon
