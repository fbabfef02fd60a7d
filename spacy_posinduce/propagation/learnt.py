"""The method `neural`: ridge regression, a network or both, according to the seed's size."""

import logging
from dataclasses import replace
from itertools import compress

import numpy as np

from ..lexicon.lexicon import Lexicon, attribute_matrix, select
from ..lexicon.listing import THRESHOLD
from ..lexicon.seeds.weighing import LEAST_OWN_WORDS, only_in_dictionary
from .decoding import Decoder, reading_temperature
from .dictionaries import SplitPropagator, assemble_with_seed
from .ensemble import Ensemble, Propagator
from .explanations import collect_evidence, top_ranking
from .graph import Seed, WordGraph, dev_words, f1
from .neural.propagator import ROUNDS, NetworkPropagator
from .ridge.composing import compose_readings
from .ridge.propagator import RidgePropagator

log = logging.getLogger(__name__)

# In seed words. A network needs more than the first, and over the second regression adds little.
FEWEST_FOR_NETWORK, MOST_FOR_RIDGE = 500, 2000
_LISTING_THRESHOLDS = (THRESHOLD, 0.36, 0.42, 0.54, 0.6)
_MOST_OTHER_SHARE = 0.3
_HEADWORDS_KEPT = 100


def propagate_learnt(
    graph: WordGraph,
    seed: Lexicon,
    dev: Lexicon | None = None,
    random_seed: int = 0,
    rounds: int = ROUNDS,
) -> Lexicon:
    """Fit propagators to the seed, tune them on `dev` if given, and label the graph's words."""
    ensemble = fit_ensemble(graph, seed, random_seed, rounds)
    if dev is not None:
        ensemble.decoder = _tune(ensemble, seed, dev)
    found, features = ensemble.predict()
    evidence = collect_evidence(graph, ensemble.feature_names, top_ranking(features))
    return assemble_with_seed(ensemble, found, seed, evidence)


def fit_ensemble(
    graph: WordGraph, seed: Lexicon, random_seed: int = 0, rounds: int = ROUNDS
) -> Ensemble:
    """Fit propagators to the seed. With a dictionary in it, the other words get their own too."""
    whole = _fit_by_size(graph, seed, random_seed, rounds)
    if not (in_dictionary := only_in_dictionary(seed)).any():
        return whole
    log.info("Learning the parts of speech from your own labels, and the rest from the dictionary")
    own = select(seed, compress(seed, ~in_dictionary))
    listed = {seed.inventory[i] for i in seed.listed.ids[in_dictionary[seed.listed.rows]].tolist()}
    member = SplitPropagator(_fit_by_size(graph, own, random_seed, rounds), whole, listed)
    return replace(whole, members=[member])


def _fit_by_size(graph: WordGraph, seed: Lexicon, random_seed: int, rounds: int) -> Ensemble:
    """Fit ridge regression to a small seed, a network to a large one, and both in between."""
    teaching = Seed.from_lexicon(seed, graph).take(words_to_learn_from(seed, graph))
    has_network = len(teaching) > FEWEST_FOR_NETWORK
    # A network can choose only among the readings that it was shown.
    inventory = [*seed.inventory, *([] if has_network else compose_readings(seed.inventory))]
    readings = attribute_matrix(inventory, seed.attribute_names)
    members: list[Propagator] = []
    if has_network:
        members.append(NetworkPropagator(graph, teaching, random_seed).fit(rounds))
    if len(teaching) <= MOST_FOR_RIDGE:
        members.append(RidgePropagator(graph, teaching, inventory, readings, random_seed).fit())
    return Ensemble(graph, inventory, members, Decoder(readings))


def _tune(ensemble: Ensemble, seed: Lexicon, dev: Lexicon) -> Decoder:
    """Return a decoder with the temperature and the listing threshold that do best on `dev`."""
    held_out, words = dev_words(dev, seed, ensemble.graph), ensemble.graph.corpus.words
    logits = ensemble.judge(held_out.rows).logits
    is_right = [
        any(reading.attributes == ensemble.inventory[best] for reading in dev.readings(words[row]))
        for row, best in zip(held_out.rows, logits.readings.argmax(axis=1), strict=True)
    ]

    def score(candidate: Decoder) -> float:
        ids, _, listed = candidate.decode(logits)
        return f1((candidate.readings[ids] * listed[:, :, None]).any(axis=1), held_out)

    temperature = reading_temperature(logits.readings, np.array(is_right), held_out.weights)
    decoder = ensemble.decoder._replace(temperature=temperature)
    return max((decoder._replace(threshold=t) for t in _LISTING_THRESHOLDS), key=score)


def words_to_learn_from(seed: Lexicon, graph: WordGraph) -> np.ndarray:
    """Return the indices of the seed words to train on.

    That is all of them, unless the seed is mostly a dictionary's headwords and has enough other
    words. Then only the commonest headwords are kept, with all the other words. Thousands of
    citation forms would teach that verbs never inflect and that nearly every word is a noun.
    """
    given = seed.lemmas.given if seed.lemmas else {}
    headwords = {word for (word, _), lemma in given.items() if word == lemma}
    # A word that annotated text has counted is of running text, whatever its form.
    is_counted = np.bincount(seed.listed.rows, seed.counts) > 0
    is_headword = np.array([word in headwords for word in seed]) & ~is_counted
    unlemmatised = set(seed) - {word for word, _ in given}
    if len(unlemmatised) < LEAST_OWN_WORDS or 1 - is_headword.mean() > _MOST_OTHER_SHARE:
        return np.arange(len(seed))
    # The graph has the text's commonest words first.
    rows = np.array([graph.corpus.index[word] for word in seed])
    commonest = np.sort(rows[is_headword])[:_HEADWORDS_KEPT]
    log.info("Most of the seed is headwords; they keep their entries, and the commonest teach")
    return np.flatnonzero(~is_headword | np.isin(rows, commonest))
