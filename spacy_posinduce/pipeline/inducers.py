"""Components that induce their lexicon in `initialize`, and are rulers from then on."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, Optional

from spacy.language import Language

from ..lexicon.storage import as_lexicon
from ..tokenizing.segmenter import Segmenter
from ..tokenizing.tokenization import Tokenization
from ..util.errors import InputError
from .ruler import LexiconRuler
from .tokenizer import WordTokenizer

if TYPE_CHECKING:
    from ..corpus.counts import Corpus

# ruff: noqa: UP045  Older spaCy validates these signatures and cannot read `int | None`.
Examples = Optional[Callable[[], Iterable[Any]]]


class _InducingRuler(LexiconRuler):
    def _count(
        self, nlp: Language | None, text: Any, tokenized: bool, encoding: str | None, seed: Any
    ) -> "Corpus":
        """Count `text`, paths or a Corpus, with the pipeline's own tokenizer.

        If the tokenizer is ours, it is changed to keep the seed's words whole.
        """
        from ..corpus.counts import Corpus
        from ..corpus.sources import Text, as_paths, count

        if text is None:
            raise InputError(f"'{self.name}' needs `text` in [initialize.components.{self.name}]")
        tokenizer = nlp.tokenizer if nlp else None
        if isinstance(tokenizer, WordTokenizer):
            tokenization = Tokenization(tokenized=True) if tokenized else tokenizer.tokenization
            segmenter = Segmenter(tokenization.keeping(seed or ()))
        else:
            segmenter = Segmenter(Tokenization(self.vocab.lang or "xx", tokenized), tokenizer)
        if not isinstance(text, Corpus):
            text = count(Text(as_paths(text), encoding=encoding, segmenter=segmenter))
        if isinstance(tokenizer, WordTokenizer):
            tokenizer.use((text.tokenization or segmenter.tokenization).keeping(seed or ()))
        return text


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
        """Grow `seed` into a lexicon of the words of `text`, as `propagate` does, and use it."""
        from ..propagation.induce import propagate

        if seed is None:
            raise InputError(f"'{self.name}' needs `seed` in [initialize.components.{self.name}]")
        seed, dev = as_lexicon(seed, encoding), as_lexicon(dev, encoding, min_count=1)
        corpus = self._count(nlp, text, tokenized, encoding, seed)
        grown = propagate(corpus, seed, method=method, dev=dev, random_seed=random_seed, jobs=jobs)
        self._use(grown)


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
        """Cluster the words of `text` into `k` classes, as `cluster` does, and tag with those."""
        from ..clustering.induce import cluster

        seed = as_lexicon(seed, encoding)
        corpus = self._count(nlp, text, tokenized, encoding, seed)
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
        """Bootstrap a lexicon from `text` and the suffix sheet `labels`, and use it."""
        from ..bootstrap.induce import bootstrap_lexicon

        seed = as_lexicon(seed, encoding)
        corpus = self._count(nlp, text, tokenized, encoding, seed)
        self._use(
            bootstrap_lexicon(
                corpus, labels, seed=seed, encoding=encoding, random_seed=random_seed, jobs=jobs
            )
        )
