"""Wide morpho-syntactic lexicons from plain text, for spaCy taggers and parsers."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .api.annotating import annotate
    from .api.conllu import read_conllu, to_conllu
    from .api.evaluating import evaluate
    from .api.training import train
    from .bootstrap.induce import bootstrap_lexicon
    from .clustering.induce import cluster
    from .corpus.counts import Corpus
    from .corpus.sources import count_text
    from .lexicon.lexicon import Lexicon, Reading
    from .lexicon.storage import read_lexicon, write_lexicon
    from .pipeline.ruler import LexiconRuler
    from .propagation.induce import propagate
    from .util.errors import InputError

__all__ = [
    "Corpus",
    "InputError",
    "Lexicon",
    "LexiconRuler",
    "Reading",
    "annotate",
    "bootstrap_lexicon",
    "cluster",
    "count_text",
    "evaluate",
    "propagate",
    "read_conllu",
    "read_lexicon",
    "to_conllu",
    "train",
    "write_lexicon",
]

# Every spaCy user imports this package through its entry points, so names load on first use.
_HOMES = {
    "Corpus": "corpus.counts",
    "InputError": "util.errors",
    "Lexicon": "lexicon.lexicon",
    "LexiconRuler": "pipeline.ruler",
    "Reading": "lexicon.lexicon",
    "annotate": "api.annotating",
    "bootstrap_lexicon": "bootstrap.induce",
    "cluster": "clustering.induce",
    "count_text": "corpus.sources",
    "evaluate": "api.evaluating",
    "propagate": "propagation.induce",
    "read_conllu": "api.conllu",
    "read_lexicon": "lexicon.storage",
    "to_conllu": "api.conllu",
    "train": "api.training",
    "write_lexicon": "lexicon.storage",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)
