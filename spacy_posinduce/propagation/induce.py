"""`propagate`: from counts and a seed to a lexicon, by either method."""

import logging
from itertools import compress

import numpy as np

from ..corpus.counts import Corpus
from ..errors import InputError
from ..formats import notation
from ..lexicon.assemble import assemble
from ..lexicon.lexicon import Lexicon
from ..lexicon.ranking import Ranking
from ..parallel import using_jobs
from ..relations.matrices import number
from .decoding import Decoder, fit_temperature
from .edge_features import edge_features
from .explanations import collect_evidence, ising_clues
from .graph import Seed, WordGraph, build_graph
from .ising import settled_trust
from .network import Logits
from .neural import ROUNDS, Propagator
from .selection import Choice, HeldOut, choose, decide_attributes, f1, hold_back, run_ising

log = logging.getLogger(__name__)

METHODS = ("neural", "ising")
_LISTING_THRESHOLDS = (0.42, 0.3, 0.36, 0.5, 0.6)


def propagate(
    corpus: Corpus,
    seed: Lexicon,
    *,
    method: str = "neural",
    dev: Lexicon | None = None,
    clusters: Lexicon | None = None,
    random_seed: int = 0,
    jobs: int = 0,
) -> Lexicon:
    """Give readings to the corpus's words. The seed's entries come out unchanged.

    The words of `dev` that are outside the seed tune the method; their entries are not copied.
    `clusters`, a lexicon of word classes, stands in for our own exchange clusters.
    """
    if method not in METHODS:
        raise InputError(f"the method must be one of {', '.join(METHODS)}, not {method!r}")
    if not seed or not len(corpus):
        raise InputError("the text holds no words" if seed else "the seed is empty")
    if dev is not None and all(word in seed for word in dev):
        raise InputError("every word of the dev lexicon is in the seed, so it can tune nothing")
    with using_jobs(jobs):
        classes = None if clusters is None else _classes(corpus, clusters)
        graph = build_graph(corpus, [*seed, *(dev or ())], classes)
        grow = propagate_neural if method == "neural" else propagate_ising
        return grow(graph, seed, dev, random_seed)


def propagate_neural(
    graph: WordGraph,
    seed: Lexicon,
    dev: Lexicon | None = None,
    random_seed: int = 0,
    rounds: int = ROUNDS,
) -> Lexicon:
    propagator = Propagator(graph, Seed.from_lexicon(seed, graph), random_seed).fit(rounds)
    if dev is not None:
        held_out = _held_out(dev, seed, graph)
        logits = propagator.logits(held_out.rows)
        best = zip(held_out.rows, logits.readings.argmax(axis=1), strict=True)
        right = [
            any(r.attributes == seed.inventory[i] for r in dev.readings(graph.corpus.words[row]))
            for row, i in best
        ]
        propagator.decoder = _tune(propagator.decoder, logits, np.array(right), held_out)
    found = propagator.predict()
    evidence = collect_evidence(graph, found.clue_names, found.clues)
    return assemble(graph.corpus, seed.inventory, found.listed, found.scores, seed, evidence)


def propagate_ising(
    graph: WordGraph,
    seed: Lexicon,
    dev: Lexicon | None = None,
    random_seed: int = 0,
    choice: Choice | None = None,
) -> Lexicon:
    arrays = Seed.from_lexicon(seed, graph)
    features = edge_features(graph, arrays.rows)
    if choice is None:
        split = (
            hold_back(arrays, random_seed) if dev is None else (arrays, _held_out(dev, seed, graph))
        )
        choice = choose(features, *split, random_seed)
    log.info(
        "Propagating with %s; projection %s",
        ", ".join(choice.kinds),
        "on" if choice.projected else "off",
    )
    weights, attributes = run_ising(features, arrays, choice.kinds, random_seed)
    found = decide_attributes(attributes, arrays, choice)
    trust = settled_trust(len(graph), arrays.rows)
    clues = ising_clues(features.only(choice.kinds), weights, attributes, trust, found)
    evidence = collect_evidence(graph, features.names, clues, seed.attribute_names, weights)
    return assemble(graph.corpus, *_as_readings(found, attributes, seed), None, seed, evidence)


def _as_readings(
    found: np.ndarray, attributes: np.ndarray, seed: Lexicon
) -> tuple[list[str], Ranking]:
    """Each word's bag of attributes as one reading, with their mean strength as its confidence."""
    rows = np.flatnonzero(found.any(axis=1))
    bags = number(map(bytes, np.packbits(found[rows], axis=1)))
    examples = found[rows[np.unique(bags, return_index=True)[1]]]
    names = [notation.render(compress(seed.attribute_names, bag)) for bag in examples]
    ids = number([*seed.inventory, *names])[len(seed.inventory) :]
    strength = attributes.sum(axis=1, where=found)[rows] / found.sum(axis=1)[rows]
    inventory = list(dict.fromkeys([*seed.inventory, *names]))
    return inventory, Ranking.from_triples(len(found), rows, ids[bags], (1 + strength) / 2)


def _tune(decoder: Decoder, logits: Logits, right: np.ndarray, dev: HeldOut) -> Decoder:
    def score(candidate: Decoder) -> float:
        ids, _, listed = candidate.decode(logits)
        return f1((candidate.readings[ids] * listed[:, :, None]).any(axis=1), dev)

    decoder = decoder._replace(temperature=fit_temperature(logits.readings, right, dev.weights))
    return max((decoder._replace(threshold=t) for t in _LISTING_THRESHOLDS), key=score)


def _held_out(dev: Lexicon, seed: Lexicon, graph: WordGraph) -> HeldOut:
    words = [word for word in dev if word not in seed]
    paradigms = [
        [name in has for name in seed.attribute_names] for has in map(dev.attributes, words)
    ]
    rows = np.array([graph.corpus.index[word] for word in words])
    return HeldOut(rows, np.array(paradigms), np.ones(len(words)))


def _classes(corpus: Corpus, clusters: Lexicon) -> np.ndarray:
    rows = np.array([clusters.index.get(word, -1) for word in corpus.words])
    if (rows < 0).all():
        raise InputError("the clusters hold no word of the text")
    return np.where(rows < 0, -1, clusters.listed.ids[clusters.listed.offsets[rows.clip(min=0)]])
