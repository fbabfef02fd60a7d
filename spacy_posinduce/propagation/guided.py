"""Propagating from a weak seed: a model's guesses at the readings of many of the text's words."""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.special import log_softmax

from ..corpus.counts import Corpus
from ..formats import notation
from ..lexicon.lexicon import Lexicon, attribute_matrix
from ..lexicon.seeds.weighing import only_in_dictionary
from ..util.matrices import one_hot
from .decoding import Decoder, Logits
from .dictionaries import assemble_with_seed
from .ensemble import Ensemble, Judgement
from .explanations import collect_evidence, top_ranking
from .graph import Seed, WordGraph, build_graph
from .neural.propagator import NetworkPropagator

_ROUNDS = 2
# A guessed word goes this far by its own guess, and for the rest by the network.
_OWN_SHARE = 0.7
_FLOOR = 0.002


class Guesses(NamedTuple):
    """The guessed readings of some words."""

    words: list[str]
    counts: np.ndarray  # how many uses each guess rests on
    shares: sparse.csr_array  # words by readings, each row summing to one
    inventory: list[str]  # the readings; the seed's own come first


def propagate_guesses(corpus: Corpus, seed: Lexicon, guesses: Guesses, random_seed: int) -> Lexicon:
    """Label all the corpus's words by a network that learns from the seed and the guesses.

    The seed may be empty. Its entries come out unchanged, and guessed words count as propagated.
    """
    graph = build_graph(corpus, seed.words)
    names = sorted({name for reading in guesses.inventory for name in notation.parse(reading)})
    readings = attribute_matrix(guesses.inventory, names)
    guided = GuidedPropagator(graph, seed, guesses, readings, random_seed)
    ensemble = Ensemble(graph, guesses.inventory, [guided], Decoder(readings))
    found, features = ensemble.predict()
    evidence = collect_evidence(graph, guided.feature_names, top_ranking(features))
    return assemble_with_seed(ensemble, found, seed, evidence)


class GuidedPropagator:
    """A network that learns from guesses too. Its answer is mixed with a word's own guess."""

    def __init__(
        self,
        graph: WordGraph,
        seed: Lexicon,
        guesses: Guesses,
        readings: np.ndarray,
        random_seed: int,
    ) -> None:
        # A dictionary's words have shaped the guesses, and would outnumber them.
        index, is_own = graph.corpus.index, ~only_in_dictionary(seed)
        is_given = [(row := seed.row_of(w)) is not None and is_own[row] for w in guesses.words]
        kept = [i for i, word in enumerate(guesses.words) if word in index and not is_given[i]]
        rows = np.array([index[guesses.words[i]] for i in kept], int)
        teaching = Seed(rows, guesses.shares[kept], readings, guesses.counts[kept])
        self._guesses = (one_hot(rows, len(graph)).T @ teaching.shares).tocsr()
        if seed:
            teaching = _joined(
                Seed.from_lexicon(seed, graph).take(np.flatnonzero(is_own)), teaching
            )
        self._network = NetworkPropagator(graph, teaching, random_seed).fit(_ROUNDS)

    @property
    def feature_names(self) -> list[str]:
        return [*self._network.feature_names, "its uses, as the encoder reads them"]

    def judge(self, rows: np.ndarray) -> Judgement:
        """Score the readings of the words in `rows`, by the network and by their own guesses."""
        logits, explain = self._network.judge(rows)
        guessed = self._guesses[rows].toarray()
        share = np.float32(_OWN_SHARE) * guessed.any(axis=1, keepdims=True)
        own = share * np.log(guessed + np.float32(_FLOOR))

        def explain_both(best: np.ndarray) -> sparse.csr_array:
            lead = own[np.arange(len(rows)), best] - own.mean(axis=1)
            return sparse.hstack([explain(best), sparse.csr_array(lead[:, None])], format="csr")

        mixed = own + (1 - share) * log_softmax(logits.readings, axis=1)
        return Judgement(Logits(mixed), explain_both)


def _joined(given: Seed, guessed: Seed) -> Seed:
    """Put two seeds together. The second has the readings of the first, and perhaps more."""
    given.shares.resize((len(given), len(guessed.readings)))
    shares = sparse.vstack([given.shares, guessed.shares], format="csr")
    rows, counts = np.append(given.rows, guessed.rows), np.append(given.counts, guessed.counts)
    return Seed(rows, shares, guessed.readings, counts)
