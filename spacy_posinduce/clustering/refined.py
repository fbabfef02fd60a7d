"""The default clustering: annealed exchange with a spelling prior, from merged finer classes.

Likelihood alone spends classes on single common words ("the", "a"). Finding twice as many classes
and merging those that look alike leaves more for the open classes. Several such runs then vote.
"""

import logging
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..corpus.counts import Corpus
from ..util.matrices import one_hot, row_shares, scale_rows
from ..util.parallel import thread_map
from ..util.spelling import is_punctuation, lower, shape
from .folding import Folded, fold
from .sampler import Sampler

log = logging.getLogger(__name__)

_RUNS = 12
_FINER = 2
# The runs see this many of the commonest words; the others join the finished classes.
SAMPLED_WORDS = 25_000
_COOLING = np.geomspace(1.5, 0.6, 12)
_SETTLING = np.append(np.geomspace(0.8, 0.5, 5), [0, 0])
_WORK_FOR_ALL_RUNS = 6e7
_SPELLING_IN_MERGING = 0.4
_WARD_POWER = 0.7


class Sample(NamedTuple):
    """Each word's class at two stages."""

    merged: np.ndarray
    settled: np.ndarray


def fold_sentence_capitals(corpus: Corpus) -> tuple[Folded, list[str]]:
    """Merge "The" with "the", but not "Bush" with "bush". Also gives each type's shape."""
    opens = [is_punctuation(word) and word not in ",-(/" for word in corpus.words] + [True]
    inside = (corpus.counts - (corpus.preceding @ np.array(opens, dtype=np.int64))[:-1]).tolist()
    forms, shapes = [], {}
    for word, times_inside in zip(corpus.words, inside, strict=True):
        row = corpus.index.get(lower(word))
        form = lower(word) if row is not None and times_inside <= corpus.counts[row] else word
        forms.append(form)
        # A capital that is only ever seen opening a sentence says little.
        shapes[form] = "opening" if form != lower(form) and not times_inside else shape(form)
    folded = fold(corpus, forms)
    return folded, [shapes[form] for form in folded.types]


def cluster_refined(folded: Folded, shapes: list[str], k: int, random_seed: int) -> np.ndarray:
    sampler = Sampler(folded, shapes)
    n = min(folded.n_types, max(SAMPLED_WORDS, 4 * k))
    # Plenty of text makes runs both slower and more alike.
    runs = int(np.clip(_WORK_FOR_ALL_RUNS / sampler.work(n, k), 2, _RUNS))
    log.info("Sampling %d classes for %s words, %d times", k, f"{n:,}", runs)
    generators = np.random.default_rng(random_seed).spawn(runs + 1)
    found = thread_map(lambda rng: sample_once(sampler, n, k, rng), generators[1:])
    # Settling corrects some words and undoes some good merges, so a run votes before it and after.
    agreed = consensus([votes for run in found for votes in run], folded.counts[:n] ** 0.9, k)
    if n == folded.n_types:
        return agreed
    return sampler.sweep(agreed, k, np.zeros(1), generators[0], folded.n_types)


def merge_classes(pairs: np.ndarray, spellings: np.ndarray, k: int) -> np.ndarray:
    """Merge the classes that have spellings down to k, the most alike and smallest first."""
    n = len(spellings)
    profiles, sizes = (
        [pairs[:n].astype(float), pairs.T[:n].astype(float), spellings],
        pairs[:n].sum(1),
    )
    weights, group = (1, 1, _SPELLING_IN_MERGING), np.arange(n)
    for _ in range(n - k):
        alive = np.unique(group)
        vectors = np.hstack(
            [w * _root_shares(p[alive]) for w, p in zip(weights, profiles, strict=True)]
        )
        products, size = vectors @ vectors.T, sizes[alive].astype(float).clip(min=1e-9)
        cost = np.add.outer(products.diagonal(), products.diagonal()) - 2 * products
        cost *= (np.outer(size, size) / np.add.outer(size, size)) ** _WARD_POWER
        np.fill_diagonal(cost, np.inf)
        kept, gone = alive[list(divmod(int(cost.argmin()), len(alive)))]
        group[group == gone] = kept
        for table in (*profiles, sizes):
            table[kept] += table[gone]
    return np.unique(group, return_inverse=True)[1]


def consensus(runs: list[np.ndarray], weights: np.ndarray, k: int) -> np.ndarray:
    """k-means over each word's classes in all runs, started from each run in turn."""
    votes = sparse.hstack([one_hot(run, k) for run in runs], format="csr")

    def agree(classes: np.ndarray) -> tuple[float, np.ndarray]:
        for _ in range(10):
            centres = (
                row_shares(scale_rows(one_hot(classes, k), weights).T.tocsr()) @ votes
            ).toarray()
            fit = votes @ centres.T - (centres**2).sum(axis=1) / 2
            if len(np.unique(fit.argmax(axis=1))) < k:
                break
            classes = fit.argmax(axis=1)
        return float(weights @ fit[np.arange(len(classes)), classes]), classes

    return max(map(agree, runs), key=lambda result: result[0])[1]


def sample_once(sampler: Sampler, n: int, k: int, rng: np.random.Generator) -> Sample:
    finer = min(_FINER * k, n)
    start = np.append(np.arange(finer), rng.integers(finer, size=n - finer))
    classes = sampler.sweep(start, finer, _COOLING, rng, n)
    merged = merge_classes(*sampler.profiles(classes, finer), k)[classes]
    return Sample(merged, sampler.sweep(merged, k, _SETTLING, rng, n))


def _root_shares(counts: np.ndarray) -> np.ndarray:
    return np.sqrt(counts / counts.sum(axis=1, keepdims=True).clip(min=1e-9))
