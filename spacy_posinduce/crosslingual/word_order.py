"""Estimating a language's word order without trees: from its tags, and from what the user says.

The support trees are reordered in one way after another. The order kept is that whose sequences of
parts of speech best predict the language's own, after Wang and Eisner (2018).
"""

from collections.abc import Iterable, Sequence
from random import Random

import numpy as np

from ..formats import notation
from ..util.errors import InputError
from .reordering import WordOrder, linearise
from .trees import Tree

BASIC_ORDERS = ("SOV", "SVO", "VSO", "VOS", "OVS", "OSV")
_BEFORE, _AFTER = 0.95, 0.05
# Relations that are moved together, under the name that a message gives them.
_GROUPS = {
    "objects": ("obj", "iobj", "xcomp", "ccomp"),
    "adpositions": ("case",),
    "obliques": ("obl",),
    "possessors": ("nmod",),
    "auxiliaries": ("aux", "cop"),
    "adjectives": ("amod",),
    "subjects": ("nsubj", "csubj"),
    "subordinators": ("mark",),
    "relative clauses": ("acl",),
    "adverbial clauses": ("advcl",),
    "determiners": ("det",),
    "numerals": ("nummod",),
    "adverbs": ("advmod",),
}
# In UD these depend on a content word, so in a head-final language they follow it.
_FUNCTION_GROUPS = ("adpositions", "auxiliaries", "subordinators")
_TREES = 700
# A group is moved only if the log likelihood per token gains more than this.
_LEAST_GAIN = 0.003
_BIGRAM_SMOOTHING, _TRIGRAM_SMOOTHING = 20, 50

# PROPN counts as NOUN: the two stand in the same places, and are hard to tell apart.
_TAG_IDS = {tag: i for i, tag in enumerate(sorted(notation.UD_TAGS))}
_TAG_IDS["PROPN"] = _TAG_IDS["NOUN"]
_BOUNDARY = len(_TAG_IDS)

Sides = dict[str, float]  # by group: the chance of coming before the head
HEAD_FINAL = {group: _AFTER if group in _FUNCTION_GROUPS else _BEFORE for group in _GROUPS}


def as_word_order(sides: Sides) -> WordOrder:
    """Make a WordOrder in which each relation takes the side of its group."""
    return WordOrder({name: p for group, p in sides.items() for name in _GROUPS[group]})


def parse_basic_order(text: str) -> Sides:
    """Return the sides of subjects, objects and obliques in an order such as `SOV`; none for ""."""
    order = text.upper()
    if order and order not in BASIC_ORDERS:
        raise InputError(f"the word order is one of {', '.join(BASIC_ORDERS)}, not {text!r}")
    letters = {"subjects": "S", "objects": "O", "obliques": "O"} if order else {}
    return {
        group: _BEFORE if order.index(letter) < order.index("V") else _AFTER
        for group, letter in letters.items()
    }


def estimate_sides(trees: Sequence[Tree], tagged: Sequence[list[str]], given: Sides) -> Sides:
    """Estimate on which side of its head each group of relations stands in the user's language.

    `trees` is the support, and `tagged` is the user's sentences as parts of speech. The sides in
    `given` are kept.
    """
    if not tagged:
        return HEAD_FINAL | given if given.get("objects") == _BEFORE else given
    sample, observed = trees[:: 1 + len(trees) // _TREES], _trigrams(tagged)
    results = [_climb(sample, observed, start | given, given) for start in ({}, HEAD_FINAL)]
    return max(results, key=lambda result: result[0])[1]


def describe_sides(sides: Sides) -> str:
    """Say in words which groups of relations come before their heads, and which after."""
    parts = [
        f"{', '.join(groups)} {name} their heads"
        for name, chance in (("before", _BEFORE), ("after", _AFTER))
        if (groups := [group for group in _GROUPS if sides.get(group) == chance])
    ]
    return "; ".join(parts) or "as in the support treebanks"


def _climb(
    trees: Sequence[Tree], observed: np.ndarray, sides: Sides, given: Sides
) -> tuple[float, Sides]:
    """Improve `sides` greedily, and return the log likelihood reached and the new sides.

    Each group not in `given` is tried before its head, after it, and where the support has it.
    """
    best = _log_likelihood(trees, observed, sides)
    for group in (group for group in _GROUPS if group not in given):
        unmoved = {other: chance for other, chance in sides.items() if other != group}
        for rival in (unmoved, unmoved | {group: _AFTER}, unmoved | {group: _BEFORE}):
            found = best if rival == sides else _log_likelihood(trees, observed, rival)
            if found > best + _LEAST_GAIN:
                best, sides = found, rival
    return best, sides


def _log_likelihood(trees: Sequence[Tree], observed: np.ndarray, sides: Sides) -> float:
    """Reorder the trees by `sides`, and score the observed trigrams under a model of the result.

    The score is the mean log chance of a tag, given the two before it.
    """
    order, rng = as_word_order(sides), Random(0)
    trigrams = _trigrams([t.nodes[i].pos for i in linearise(t.nodes, order, rng)] for t in trees)
    bigrams = trigrams.sum(axis=0)
    unigrams = bigrams.sum(axis=0) + 1
    chances = _smoothed(bigrams, unigrams / unigrams.sum(), _BIGRAM_SMOOTHING)
    chances = _smoothed(trigrams, chances, _TRIGRAM_SMOOTHING)
    return float((observed * np.log(chances)).sum() / observed.sum())


def _smoothed(counts: np.ndarray, prior: np.ndarray, strength: float) -> np.ndarray:
    """Turn counts into chances along the last axis, adding `strength` counts spread as `prior`."""
    return (counts + strength * prior) / (counts.sum(axis=-1, keepdims=True) + strength)


def _trigrams(sentences: Iterable[list[str]]) -> np.ndarray:
    """Count the trigrams of parts of speech in a 3-D array, whose last index is the boundary."""
    ids = [_BOUNDARY, _BOUNDARY]
    for tags in sentences:
        ids += [*(_TAG_IDS.get(tag, _TAG_IDS["X"]) for tag in tags), _BOUNDARY, _BOUNDARY]
    counts = np.zeros((_BOUNDARY + 1,) * 3)
    np.add.at(counts, (ids[:-2], ids[1:-1], ids[2:]), 1)
    return counts
