"""The word graph that all propagators work on, and labelled words as arrays over it."""

import logging
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..clustering.exchange import class_count, exchange
from ..corpus.cache import cached
from ..corpus.counts import Corpus, with_words
from ..lexicon.lexicon import Lexicon, attribute_matrix
from ..relations.transformations import Transformations, induce_transformations
from ..relations.vectors import word_vectors
from ..util.matrices import number_keys, one_hot, row_shares
from ..util.parallel import slices
from ..util.spelling import lower, shape

log = logging.getLogger(__name__)

_WORDS_A_BATCH = 2048
_CELLS_A_BATCH = 2**23
# A word's trust stops growing at this many uses.
_TRUSTED_COUNT = 25


@dataclass(frozen=True)
class WordGraph:
    """The words to be labelled, with their counts, clusters and transformations."""

    corpus: Corpus
    clusters: np.ndarray  # -1 for a word that the text lacks
    transformations: Transformations
    text: Corpus  # `corpus` without the words that only the seed has

    def __len__(self) -> int:
        return len(self.corpus)

    @cached_property
    def lowered(self) -> list[str]:
        return list(map(lower, self.corpus.words))

    @cached_property
    def shapes(self) -> list[str]:
        return list(map(shape, self.corpus.words))

    @cached_property
    def trust(self) -> np.ndarray:
        """How much each word's contexts count where those of several words are pooled."""
        return np.sqrt(np.minimum(self.corpus.counts, _TRUSTED_COUNT), dtype=np.float32)

    def affixes(self, kind: str, length: int) -> list[str]:
        """Return each word's lower-case "suffix" or "prefix" of up to `length` letters."""
        part = slice(-length, None) if kind == "suffix" else slice(length)
        return [letters[part] for letters in self.lowered]

    def batches(self, width: int) -> list[np.ndarray]:
        """Split the word rows into batches small enough for a table with `width` columns."""
        size = min(_WORDS_A_BATCH, 1 + _CELLS_A_BATCH // width)
        return [np.arange(part.start, part.stop) for part in slices(len(self), size)]

    def neighbours(self, rows: np.ndarray) -> list[sparse.csr_array]:
        """Return two matrices of counts: the words before each word in `rows`, and those after."""
        return [self.corpus.preceding[rows], self.corpus.bigrams[rows]]

    @cached_property
    def case_edges(self) -> sparse.csr_array:
        """A matrix of words by words, with a 1 where two differ in case alone."""
        groups = one_hot(number_keys(map(self._caseless, range(len(self)))), len(self))
        edges = groups @ groups.T - one_hot(np.arange(len(self)), len(self))
        return edges.tocsr()

    @cached_property
    def suffix_edges(self) -> sparse.csr_array:
        """A matrix of words by words: how strongly a suffix rule links two as forms of one word."""
        names, words, relatives, rules = self.transformations
        suffixal = np.array([name.startswith("suffix") for name in names], dtype=bool)[rules]
        # Rules are ordered by support, and the best supported are the likeliest to be inflection.
        strength = (10 / np.sqrt(10 + rules[suffixal])).astype(np.float32)
        return sparse.csr_array(
            (strength, (words[suffixal], relatives[suffixal])), shape=(len(self), len(self))
        )

    def _caseless(self, row: int) -> str:
        """Return the word's lower-case form, with I as dotless ı if the text prefers that."""
        # A capital I stands for the dotless ı where the text knows the word that way.
        word, index = self.corpus.words[row], self.corpus.index
        forms = [self.lowered[row], lower(word.replace("I", "ı"))] if "I" in word else []
        return min(forms, key=lambda form: index.get(form, len(self)), default=self.lowered[row])


@dataclass(frozen=True)
class Seed:
    """A seed lexicon as arrays."""

    rows: np.ndarray  # each seed word's place in the graph
    shares: sparse.csr_array  # seed words by readings, each row summing to one
    readings: np.ndarray  # readings by attributes
    counts: np.ndarray  # each word's count in annotated text; 0 if not known

    @classmethod
    def from_lexicon(cls, lexicon: Lexicon, graph: WordGraph) -> "Seed":
        """Convert a seed lexicon to arrays. All its words must be in the graph."""
        listed = lexicon.listed
        cells = listed.weights + 1e-6, listed.ids.copy(), listed.offsets
        return cls(
            np.array([graph.corpus.index[word] for word in lexicon]),
            row_shares(sparse.csr_array(cells, shape=(len(lexicon), len(lexicon.inventory)))),
            attribute_matrix(lexicon.inventory, lexicon.attribute_names),
            np.bincount(listed.rows, lexicon.counts, minlength=len(lexicon)),
        )

    def __len__(self) -> int:
        return len(self.rows)

    def take(self, chosen: np.ndarray) -> "Seed":
        """Return a seed of only the words at the indices `chosen`."""
        return Seed(self.rows[chosen], self.shares[chosen], self.readings, self.counts[chosen])

    @cached_property
    def marginals(self) -> np.ndarray:
        """Seed words by attributes: the share of the word's uses that have the attribute."""
        return (self.shares @ self.readings).clip(max=1)

    @cached_property
    def paradigms(self) -> np.ndarray:
        """Seed words by attributes: whether any reading has the attribute."""
        return self.marginals > 0

    @cached_property
    def weights(self) -> np.ndarray:
        """Each word's weight in training. Rare words weigh more, as the unlabelled are rare."""
        weights = np.maximum(self.counts, 1) ** -0.5
        return weights / weights.mean()


def build_graph(
    corpus: Corpus, more_words: list[str], clusters: np.ndarray | None = None, checked: bool = True
) -> WordGraph:
    """Build the graph of the corpus's words and `more_words`, with clusters and transformations.

    `clusters` gives each word of the corpus a class, in place of exchange clustering. Without
    `checked`, transformations are found from spelling alone, and not checked with word vectors.
    """
    if clusters is None:
        clusters = cached(
            "clusters",
            lambda: [corpus.digest],
            lambda: {"of": exchange(corpus, class_count(corpus))},
        )["of"]
    widened = with_words(corpus, more_words)
    rules = cached(
        "transformations",
        lambda: [corpus.digest, widened.words[len(corpus) :], checked],
        lambda: _transformations(widened, checked)._asdict(),
    )
    clusters = np.pad(clusters, (0, len(widened) - len(corpus)), constant_values=-1)
    return WordGraph(widened, clusters, Transformations(**rules), corpus)


def _transformations(corpus: Corpus, checked: bool) -> Transformations:
    """Induce the corpus's affix rules, checking their pairs with word vectors if `checked`."""
    log.info("Inducing transformations")
    return induce_transformations(corpus, word_vectors(corpus) if checked else None)


class HeldOut(NamedTuple):
    """Labelled words outside the seed, on which a propagator tunes itself."""

    rows: np.ndarray
    paradigms: np.ndarray  # words by attributes
    weights: np.ndarray


def dev_words(dev: Lexicon, seed: Lexicon, graph: WordGraph) -> HeldOut:
    """Return the words of `dev` that the seed lacks, with their graph rows and gold attributes."""
    words = [word for word in dev if word not in seed]
    paradigms = [
        [name in has for name in seed.attribute_names] for has in map(dev.attributes, words)
    ]
    rows = np.array([graph.corpus.index[word] for word in words])
    return HeldOut(rows, np.array(paradigms), np.ones(len(words)))


def f1(found: np.ndarray, gold: HeldOut) -> float:
    """Return the weighted micro-averaged F1 of `found`, a mask of words by attributes."""
    right = gold.weights @ (found & gold.paradigms).sum(axis=1)
    total = gold.weights @ (found.sum(axis=1) + gold.paradigms.sum(axis=1))
    return float(2 * right / (total + 1e-9))
