"""From the word graph and a seed to a lexicon, by the neural propagator."""

import numpy as np

from ...lexicon.assemble import assemble, assemble_entries
from ...lexicon.lexicon import Lexicon
from ..explanations import collect_evidence
from ..graph import Seed, WordGraph
from ..held_out import HeldOut, dev_words, f1
from .decoding import Decoder, fit_temperature
from .headwords import words_to_learn_from
from .network import Logits
from .propagator import ROUNDS, Propagator

_LISTING_THRESHOLDS = (0.48, 0.36, 0.42, 0.54, 0.6)


def propagate_neural(
    graph: WordGraph,
    seed: Lexicon,
    dev: Lexicon | None = None,
    random_seed: int = 0,
    rounds: int = ROUNDS,
) -> Lexicon:
    propagator = _fit(graph, seed, random_seed, rounds)
    if dev is not None:
        held_out = dev_words(dev, seed, graph)
        logits = propagator.logits(held_out.rows)
        best = zip(held_out.rows, logits.readings.argmax(axis=1), strict=True)
        right = [
            any(r.attributes == seed.inventory[i] for r in dev.readings(graph.corpus.words[row]))
            for row, i in best
        ]
        propagator.decoder = _tune(propagator.decoder, logits, np.array(right), held_out)
    found = propagator.predict()
    evidence = collect_evidence(graph, found.feature_names, found.features)
    return assemble(graph.corpus, seed.inventory, found.listed, found.scores, seed, evidence)


def neural_entries(graph: WordGraph, seed: Lexicon, random_seed: int = 0) -> Lexicon:
    listed = _fit(graph, seed, random_seed).predict().listed
    return assemble_entries(graph.corpus, seed.inventory, listed, seed)


def _fit(graph: WordGraph, seed: Lexicon, random_seed: int, rounds: int = ROUNDS) -> Propagator:
    training_seed = Seed.from_lexicon(seed, graph).take(words_to_learn_from(seed, graph))
    return Propagator(graph, training_seed, random_seed).fit(rounds)


def _tune(decoder: Decoder, logits: Logits, right: np.ndarray, dev: HeldOut) -> Decoder:
    def score(candidate: Decoder) -> float:
        ids, _, listed = candidate.decode(logits)
        return f1((candidate.readings[ids] * listed[:, :, None]).any(axis=1), dev)

    decoder = decoder._replace(temperature=fit_temperature(logits.readings, right, dev.weights))
    return max((decoder._replace(threshold=t) for t in _LISTING_THRESHOLDS), key=score)
