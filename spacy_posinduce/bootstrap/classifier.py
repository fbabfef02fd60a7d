"""Pairwise, bagged linear SVMs over a word's contexts, suffix and other forms."""

from itertools import combinations

import numpy as np
from scipy import sparse
from sklearn.svm import LinearSVC

from ..clustering.exchange import exchange
from ..corpus.counts import Corpus
from ..relations.transformations import induce_transformations
from ..relations.vectors import neighbour_counts
from ..util.matrices import many_hot, one_hot, unit_rows
from ..util.parallel import thread_map
from .suffix_classes import COMMON_WORDS

BAGS = 10
# Ten bags of this size see enough of a class, and keep a round's time flat as classes grow.
_LARGEST_BAG = 300
_CLASSES = 64
_SUFFIX_WEIGHT = 0.5
# The best supported transformations are inflection, and later ones mostly noise.
_RULES, _RULE_WEIGHT = 100, 0.6
# Balanced bags forget that one tag is far commoner than the other; this gives some of it back.
_PRIOR_WEIGHT = 0.2


def describe(corpus: Corpus, words: list[str], suffixes: list[str]) -> sparse.csr_array:
    """Build the classifiers' matrix of words by features.

    The features are the common words and the classes beside a word, its suffixes, and the rules
    that it takes.
    """
    places = [corpus.index[word] for word in words]
    contexts = neighbour_counts(corpus, COMMON_WORDS)[places].astype(np.float32).sqrt()
    transformations = induce_transformations(corpus, vectors=None)
    by_rule = transformations.by_word(len(corpus))[places][:, :_RULES]
    endings = [
        [i for i, x in enumerate(suffixes) if w.endswith(x)] or [len(suffixes)] for w in words
    ]
    by_suffix = many_hot(endings, len(suffixes) + 1)
    blocks = [unit_rows(contexts), unit_rows(_classes_beside(corpus, places))]
    blocks += [_SUFFIX_WEIGHT * by_suffix, _RULE_WEIGHT * unit_rows(by_rule)]
    features = sparse.hstack(blocks, format="csr")
    indices, offsets = features.indices.astype(np.int32), features.indptr.astype(np.int32)
    return sparse.csr_array((features.data.astype(float), indices, offsets), shape=features.shape)


def _classes_beside(corpus: Corpus, places: list[int]) -> sparse.csr_array:
    """Return the roots of the counts of each exchange class before and after the words at `places`.

    A rare word may have no common word beside it, but every neighbour has a class.
    """
    by_class = one_hot(np.append(exchange(corpus, _CLASSES), _CLASSES), _CLASSES + 1)
    sides = (side[places].astype(np.float32) for side in (corpus.preceding, corpus.bigrams))
    return sparse.hstack([(side @ by_class).sqrt() for side in sides], format="csr")


def pairwise_margins(
    features: sparse.csr_array, labels: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """Train a classifier for each pair of tags, and return its margins as words by tag by rival.

    A margin is positive if the tag beats its rival. Words labelled -1 are scored but not trained
    on.
    """
    size, tags = labels.max() + 1, np.unique(labels[labels >= 0]).tolist()
    pairs = list(combinations(tags, 2))
    rngs = dict(zip(pairs, rng.spawn(len(pairs)), strict=True))

    def margin(pair: tuple[int, int]) -> np.ndarray:
        members = np.flatnonzero(labels == pair[0]), np.flatnonzero(labels == pair[1])
        weights, bias = _bagged_svm(features, members, rngs[pair])
        return features @ weights + bias + _PRIOR_WEIGHT * np.log(len(members[0]) / len(members[1]))

    margins = np.full((len(labels), size, size), -np.inf, np.float32)
    margins[:, tags] = np.inf
    for (a, b), found in zip(pairs, thread_map(margin, pairs), strict=True):
        margins[:, a, b], margins[:, b, a] = found, -found
    return margins


def unanimous(margins: np.ndarray, threshold: float) -> np.ndarray:
    """Return, for each word, the tag that beats every rival by the threshold, or -1."""
    weakest = margins.min(axis=2)
    return np.where(weakest.max(axis=1) >= threshold, weakest.argmax(axis=1), -1)


def _bagged_svm(
    features: sparse.csr_array, members: tuple[np.ndarray, np.ndarray], rng: np.random.Generator
) -> tuple[np.ndarray, float]:
    """Train linear SVMs on balanced samples of two tags, and return their mean weights and bias."""
    size = min(*map(len, members), _LARGEST_BAG)
    fits = []
    for _ in range(BAGS):
        bag = np.concatenate([m if len(m) == size else rng.choice(m, size) for m in members])
        # The primal solver draws no random numbers, so threads cannot disturb one another.
        fits.append(LinearSVC(dual=False, tol=1e-2).fit(features[bag], np.arange(2 * size) < size))
    weights = np.mean([fit.coef_[0] for fit in fits], axis=0)
    return weights, float(np.mean([fit.intercept_ for fit in fits]))
