"""From the word graph and a seed to a lexicon, by the paper's steps."""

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
    arrays = Seed.from_lexicon(seed, graph)
    features = edge_features(graph, arrays.rows)
    if choice is None:
        split = (
            hold_back(arrays, random_seed) if dev is None else (arrays, dev_words(dev, seed, graph))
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
    by_word = ising_evidence(features.only(choice.kinds), weights, attributes, trust, found)
    evidence = collect_evidence(graph, features.names, by_word, seed.attribute_names, weights)
    return assemble(graph.corpus, *_as_readings(found, attributes, seed), None, seed, evidence)


def _as_readings(
    found: np.ndarray, attributes: np.ndarray, seed: Lexicon
) -> tuple[list[str], Ranking]:
    """Each word's bag of attributes as one reading, with their mean strength as its confidence."""
    rows = np.flatnonzero(found.any(axis=1))
    bags = number_keys(map(bytes, np.packbits(found[rows], axis=1)))
    examples = found[rows[np.unique(bags, return_index=True)[1]]]
    names = [notation.render(compress(seed.attribute_names, bag)) for bag in examples]
    ids = number_keys([*seed.inventory, *names])[len(seed.inventory) :]
    strength = attributes.sum(axis=1, where=found)[rows] / found.sum(axis=1)[rows]
    inventory = list(dict.fromkeys([*seed.inventory, *names]))
    return inventory, Ranking.from_triples(len(found), rows, ids[bags], (1 + strength) / 2)
