"""Components that induce their lexicon in `initialize`, and are rulers from then on."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, Optional

from spacy.language import Language

from ..lexicon.storage import as_lexicon
from ..util.errors import InputError
from .ruler import LexiconRuler

if TYPE_CHECKING:
    from ..corpus.counts import Corpus

# ruff: noqa: UP045  Older spaCy validates these signatures and cannot read `int | None`.
Examples = Optional[Callable[[], Iterable[Any]]]


class _InducingRuler(LexiconRuler):
    def _count(
        self, nlp: Language | None, text: Any, tokenized: bool, encoding: str | None, jobs: int
    ) -> "Corpus":
        """Plain text goes through the pipeline's own tokenizer."""
        from ..corpus.counts import Corpus
        from ..corpus.sources import Text, as_paths, count

        if text is None:
            raise InputError(f"'{self.name}' needs `text` in [initialize.components.{self.name}]")
        if isinstance(text, Corpus):
            return text
        tokenizer = nlp.tokenizer if nlp else None
        return count(
            Text(as_paths(text), self.vocab.lang or "xx", tokenized, encoding, tokenizer), jobs=jobs
        )


class PropagationRuler(_InducingRuler):
    def initialize(  # type: ignore[override]
        self,
        get_examples: Examples = None,
        *,
        nlp: Optional[Language] = None,
        text: Any = None,
        seed: Any = None,
        dev: Any = None,
        method: str = "neural",
        tokenized: bool = False,
        encoding: Optional[str] = None,
        random_seed: int = 0,
        jobs: int = 0,
    ) -> None:
        from ..propagation.induce import propagate

        if seed is None:
            raise InputError(f"'{self.name}' needs `seed` in [initialize.components.{self.name}]")
        seed, dev = as_lexicon(seed, encoding), as_lexicon(dev, encoding, min_count=1)
        corpus = self._count(nlp, text, tokenized, encoding, jobs)
        self._use(
            propagate(corpus, seed, method=method, dev=dev, random_seed=random_seed, jobs=jobs)
        )


class PrototypesRuler(_InducingRuler):
    def initialize(  # type: ignore[override]
        self,
        get_examples: Examples = None,
        *,
        nlp: Optional[Language] = None,
        text: Any = None,
        k: Optional[int] = None,
        seed: Any = None,
        method: str = "refined",
        tokenized: bool = False,
        encoding: Optional[str] = None,
        random_seed: int = 0,
        jobs: int = 0,
    ) -> None:
        from ..clustering.induce import cluster

        seed = as_lexicon(seed, encoding)
        corpus = self._count(nlp, text, tokenized, encoding, jobs)
        self._use(cluster(corpus, k, method=method, seed=seed, random_seed=random_seed, jobs=jobs))


class BootstrapRuler(_InducingRuler):
    def initialize(  # type: ignore[override]
        self,
        get_examples: Examples = None,
        *,
        nlp: Optional[Language] = None,
        text: Any = None,
        labels: Any = None,
        seed: Any = None,
        tokenized: bool = False,
        encoding: Optional[str] = None,
        random_seed: int = 0,
        jobs: int = 0,
    ) -> None:
        from ..bootstrap.induce import bootstrap_lexicon

        seed = as_lexicon(seed, encoding)
        corpus = self._count(nlp, text, tokenized, encoding, jobs)
        self._use(
            bootstrap_lexicon(
                corpus, labels, seed=seed, encoding=encoding, random_seed=random_seed, jobs=jobs
            )
        )
