"""Wide morpho-syntactic lexicons from plain text, for spaCy taggers and parsers."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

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

# Type checkers cannot follow that, and take the public names from these imports.
if TYPE_CHECKING:
    from .api.annotating import annotate as annotate
    from .api.conllu import read_conllu as read_conllu
    from .api.conllu import to_conllu as to_conllu
    from .api.evaluating import evaluate as evaluate
    from .api.training import train as train
    from .bootstrap.induce import bootstrap_lexicon as bootstrap_lexicon
    from .clustering.induce import cluster as cluster
    from .corpus.counts import Corpus as Corpus
    from .corpus.sources import count_text as count_text
    from .lexicon.lexicon import Lexicon as Lexicon
    from .lexicon.lexicon import Reading as Reading
    from .lexicon.storage import read_lexicon as read_lexicon
    from .lexicon.storage import write_lexicon as write_lexicon
    from .pipeline.ruler import LexiconRuler as LexiconRuler
    from .propagation.induce import propagate as propagate
    from .util.errors import InputError as InputError
else:
    __all__ = list(_HOMES)

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)
