"""What a word's neighbours, other forms, classes and shape say of its part of speech.

A small seed cannot teach how to read these, but the beliefs about all the other words can.
Beliefs and messages are words by parts of speech.
"""

import numpy as np
from scipy import sparse

from ...util.matrices import one_hot, row_shares, row_sums, scale_rows
from ..graph import WordGraph

_NEIGHBOUR_WEIGHT, _FORM_WEIGHT, _VOTE_WEIGHT = 0.13, 0.4, 0.3
# No part of speech is ruled out: each keeps about this share.
_FLOOR, _VOTE_FLOOR = 0.1, 0.02
# A part of speech's contexts are smoothed with this many uses of the text's average context.
_CONTEXT_SMOOTHING = 30
_FORM_SMOOTHING = 1.5
# Once a word has more neighbours than this, each further one counts for less.
_FEW_NEIGHBOURS = 5
# The beliefs about all of a class's words together count as this many seed words.
_BELIEF_VOTES = 0.7
_CLOSED_CLASSES = ["ADP", "AUX", "CCONJ", "CONJ", "DET", "PART", "PRON", "SCONJ"]
_CLOSED_PENALTY = 1.6
# A word this common, in 100,000 tokens, takes about a fifth of that penalty, and the rarest all.
_COMMON_RATE = 30
_CAPITAL_WEIGHT = 0.9
_SHAPE_WEIGHT = 2.2


def messages(
    graph: WordGraph, classes: sparse.csr_array, seed_rows: np.ndarray, beliefs: np.ndarray
) -> dict[str, np.ndarray]:
    """Return, by name, what each word's neighbours, other forms and classes add to its logits.

    Each term is words by parts of speech. `classes` is words by unsupervised classes.
    """
    forms = form_shares(graph, seed_rows, beliefs)
    votes = class_votes(classes, seed_rows, beliefs)
    return {
        "the words beside it": _NEIGHBOUR_WEIGHT * neighbour_odds(graph, beliefs),
        "forms with another ending": _FORM_WEIGHT * np.log(forms + _FLOOR),
        "words of its class": _VOTE_WEIGHT * np.log(votes + _VOTE_FLOOR),
    }


def neighbour_odds(graph: WordGraph, beliefs: np.ndarray) -> np.ndarray:
    """Estimate each word's log odds for each part of speech from its neighbours' clusters.

    This is naive Bayes, trained on the beliefs about all the words.
    """
    clusters = np.append(graph.clusters, graph.clusters.max() + 1)
    by_cluster, odds = one_hot(clusters, clusters.max() + 1), np.zeros_like(beliefs)
    for side in graph.neighbours(np.arange(len(graph))):
        beside = side.astype(np.float32).sqrt() @ by_cluster
        beside = scale_rows(beside, 1 / np.sqrt(1 + row_sums(beside) / _FEW_NEIGHBOURS))
        counts = beside.T @ beliefs
        usual = counts.sum(axis=1, keepdims=True) / counts.sum() + np.float32(1e-9)
        chances = (counts + _CONTEXT_SMOOTHING * usual) / (counts.sum(axis=0) + _CONTEXT_SMOOTHING)
        odds += beside @ np.log(chances / usual + _FLOOR)
    # A word's uses are far from independent.
    return odds / np.sqrt(1 + np.sqrt(graph.corpus.counts, dtype=np.float32))[:, None]


def form_shares(graph: WordGraph, seed_rows: np.ndarray, beliefs: np.ndarray) -> np.ndarray:
    """Average the beliefs about each word's forms with other endings. Seed words get zeros."""
    edges, trust = graph.suffix_edges, graph.trust
    shares = edges @ (beliefs * trust[:, None]) / (edges @ trust + _FORM_SMOOTHING)[:, None]
    # A seed word's own answer would come back to it through its forms.
    shares[seed_rows] = 0
    return shares


def class_votes(
    classes: sparse.csr_array, seed_rows: np.ndarray, beliefs: np.ndarray
) -> np.ndarray:
    """Return each part of speech's share of the votes in a word's classes, averaged over them.

    Seed words count most, but a seed word does not count its own vote.
    """
    own, shares = beliefs[seed_rows], row_shares(classes)
    votes = classes[seed_rows].T @ own + _BELIEF_VOTES * (row_shares(classes.T.tocsr()) @ beliefs)
    totals = votes.sum(axis=1)
    opinions = shares @ (votes / totals.clip(min=1e-6)[:, None])
    without_own = shares[seed_rows].multiply(1 / (totals - 1).clip(min=1e-6)).tocsr()
    opinions[seed_rows] = without_own @ votes - row_sums(without_own)[:, None] * own
    return opinions.clip(min=0)


def priors(graph: WordGraph, types: np.ndarray, tags: list[str]) -> np.ndarray:
    """Return terms to add to the logits, as words by tags, from each word's rarity and shape.

    They hold in any language, and a small seed cannot teach them.
    `types` numbers the words, with one number for "The" and "the".
    """
    counts, shapes = graph.corpus.counts, np.array(graph.shapes)
    rate = np.bincount(types, counts)[types] * 1e5 / counts.sum()
    rarity = np.log1p(_COMMON_RATE / rate.clip(min=1)) / np.log1p(_COMMON_RATE)
    is_lower = shapes == "lower"
    is_name = np.isin(shapes, ["title", "upper"]) & (np.bincount(types, is_lower)[types] == 0)
    terms = [
        (-_CLOSED_PENALTY * rarity, _CLOSED_CLASSES),
        (_CAPITAL_WEIGHT * np.select([is_name, is_lower], [1, -1]), ["PROPN"]),
        (_SHAPE_WEIGHT * (shapes == "number"), ["NUM"]),
        (_SHAPE_WEIGHT * np.where(shapes == "punctuation", 1, -1), ["PUNCT"]),
    ]
    by_word = np.stack([values for values, _ in terms], axis=1).astype(np.float32)
    return by_word @ np.array([np.isin(tags, wanted) for _, wanted in terms], np.float32)
