"""The method `ising`: the paper's steps, from the word graph and a seed to a lexicon."""

import logging
from itertools import compress

import numpy as np
from scipy import sparse

from ...formats import notation
from ...lexicon.assemble import assemble
from ...lexicon.lexicon import Lexicon
from ...lexicon.ranking import Ranking
from ...util.matrices import number_keys, scale_rows
from ...util.parallel import slices
from ..explanations import collect_evidence, top_ranking
from ..graph import Seed, WordGraph, dev_words
from .edge_features import EdgeFeatures, edge_features
from .model import Trust, clique_shares, edge_shares, settled_trust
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


def ising_evidence(
    features: EdgeFeatures,
    weights: np.ndarray,
    attributes: np.ndarray,
    trust: Trust,
    found: np.ndarray,
) -> Ranking:
    """Rank each word's edge features by how much they added to the attributes that it was given.

    `attributes` holds the final strengths and `found` the decisions, both as words by attributes.
    """
    cliques = clique_shares(features.cliques, trust.in_cliques).tocoo()
    totals = scale_rows(features.cliques, trust.in_cliques).T @ attributes
    rows = np.concatenate([cliques.row, features.words])
    columns = np.concatenate([cliques.col, features.features])
    shares = np.concatenate([cliques.data, edge_shares(features, trust.on_edges)])
    senders = np.concatenate([cliques.col, features.relatives + len(totals)])
    sent = np.concatenate([totals, attributes])
    for part in slices(len(rows), 2**14):
        terms = weights[columns[part]] * sent[senders[part]] * found[rows[part]]
        shares[part] *= terms.sum(axis=1)
    return top_ranking(sparse.csr_array((shares, (rows, columns)), shape=features.cliques.shape))
