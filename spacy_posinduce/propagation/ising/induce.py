"""The method `ising`: the paper's steps, from the word graph and a seed to a lexicon."""

import logging
from itertools import compress

import numpy as np

from ...formats import notation
from ...lexicon.assemble import assemble
from ...lexicon.lexicon import Lexicon
from ...lexicon.ranking import Ranking
from ...util.matrices import number_keys
from ..explanations import collect_evidence
from ..graph import Seed, WordGraph
from ..held_out import dev_words
from .edge_features import edge_features
from .evidence import ising_evidence
from .model import settled_trust
from .selection import Choice, choose, decide_attributes, hold_back, run_ising

log = logging.getLogger(__name__)


def propagate_ising(
    graph: WordGraph,
    seed: Lexicon,
    dev: Lexicon | None = None,
    random_seed: int = 0,
    choice: Choice | None = None,
) -> Lexicon:
    """Label the graph's words with the Ising model, and return the lexicon.

    Unless `choice` gives the settings, they are chosen on `dev` or on a part of the seed.
    """
    arrays = Seed.from_lexicon(seed, graph)
    features = edge_features(graph, arrays.rows)
    if dev is None:
        choice = choice or choose(features, *hold_back(arrays, random_seed), random_seed)
    else:
        choice = choice or choose(features, arrays, dev_words(dev, seed, graph), random_seed)
    projection = "on" if choice.projected else "off"
    log.info("Propagating with %s; projection %s", ", ".join(choice.kinds), projection)
    weights, attributes = run_ising(features, arrays, choice.kinds, random_seed)
    found = decide_attributes(attributes, arrays, choice)
    trust = settled_trust(len(graph), arrays.rows)
    by_word = ising_evidence(features.only(choice.kinds), weights, attributes, trust, found)
    evidence = collect_evidence(graph, features.names, by_word, seed.attribute_names, weights)
    return assemble(graph.corpus, *_as_readings(found, attributes, seed), None, seed, evidence)


def _as_readings(
    found: np.ndarray, attributes: np.ndarray, seed: Lexicon
) -> tuple[list[str], Ranking]:
    """Turn each word's set of attributes into one reading, with their mean strength as confidence.

    Return the names of all readings, the seed's first, and each word's reading.
    """
    rows = np.flatnonzero(found.any(axis=1))
    bags = number_keys(map(bytes, np.packbits(found[rows], axis=1)))
    examples = found[rows[np.unique(bags, return_index=True)[1]]]
    names = [notation.render(compress(seed.attribute_names, bag)) for bag in examples]
    ids = number_keys([*seed.inventory, *names])[len(seed.inventory) :]
    strength = attributes.sum(axis=1, where=found)[rows] / found.sum(axis=1)[rows]
    inventory = list(dict.fromkeys([*seed.inventory, *names]))
    return inventory, Ranking.from_triples(len(found), rows, ids[bags], (1 + strength) / 2)
