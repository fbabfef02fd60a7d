"""The default clustering: annealed exchange with a spelling prior, from merged finer classes.

Likelihood alone spends classes on single common words ("the", "a"). Finding twice as many classes
and merging those that look alike leaves more for the open classes. Several such runs then vote.
"""

import logging

import numpy as np
from scipy import sparse

from ..corpus.counts import Corpus
from ..util.matrices import incidence, number_keys, one_hot, row_shares, scale_rows
from ..util.parallel import thread_map
from ..util.spelling import is_punctuation, lower, shape
from .class_bigrams import Classes, Spelling, bigrams_of, classes_of, sample_classes
from .folding import Folded, fold

log = logging.getLogger(__name__)

# Shape, the last 1, 2 and 3 letters, the first 4 letters, and frequency.
_SLOT_WEIGHTS = np.array([3, 0.5, 0.5, 0.3, 0.3, 0.3])
_SLOTS_FOR_MERGING = 3
_PRIOR_STRENGTH = 50.0
# Above 1, a few classes gather most words, as open classes do.
_SIZE_WEIGHT = 1.6
_PUNCTUATION_CLASSES = 12
_RUNS = 12
_FINER = 2
# The runs see this many of the commonest words; the others join the finished classes.
SAMPLED_WORDS = 25_000
_COOLING = np.geomspace(1.5, 0.6, 12)
_SETTLING = np.append(np.geomspace(0.8, 0.5, 5), [0, 0])
_WORK_FOR_ALL_RUNS = 6e7
_SPELLING_IN_MERGING = 0.4
_WARD_POWER = 0.7


class Sampler:
    """Gibbs-samples classes for a folded corpus's types, by class bigrams and a spelling prior."""

    def __init__(self, folded: Folded, shapes: list[str]) -> None:
        self._folded, self._bigrams = folded, bigrams_of(folded.corpus)
        forms = list(map(lower, folded.types))
        slots: list[list] = [shapes, *([form[-n:] for form in forms] for n in (1, 2, 3))]
        slots += [[form[:4] for form in forms], np.log2(folded.counts + 1e-9).astype(int).tolist()]
        numbered = number_keys((i, value) for i, slot in enumerate(slots) for value in slot)
        self._features = np.ascontiguousarray(numbered.reshape(len(slots), -1).T)
        self._base = np.bincount(numbered) / len(forms) * _PRIOR_STRENGTH

    def work(self, n: int, k: int) -> int:
        """Estimate the number of terms in one sweep over the first n words with k classes."""
        return k * int(np.minimum(np.diff(self._bigrams.offsets[: 2 * n + 1]), k).sum())

    def sweep(
        self, start: np.ndarray, k: int, temperatures: np.ndarray, rng: np.random.Generator, n: int
    ) -> np.ndarray:
        """Run a Gibbs sweep at each temperature, and return the classes of the first n words.

        `start` gives the first classes of the commonest words. Any others join in the first sweep.
        """
        classes, spelling = self._classes(start, k), self._spelling(start, k)
        for temperature in temperatures:
            sample_classes(self._bigrams, classes, spelling, float(temperature), rng.random(n))
        return classes.of_word[:n].astype(np.int64)

    def profiles(self, of_word: np.ndarray, k: int) -> tuple[np.ndarray, np.ndarray]:
        """Return the class bigram counts, and classes by the shapes and endings of their words."""
        counts = self._feature_counts(of_word, k, _SLOTS_FOR_MERGING)
        return self._classes(of_word, k).pairs, counts[counts.any(axis=1)].T.astype(float)

    def _classes(self, of_word: np.ndarray, k: int) -> Classes:
        """Count the class bigrams of the whole corpus, given the classes of its commonest types.

        After the k classes come a pool for the other types, punctuation, and the boundary.
        """
        n_types, corpus = self._folded.n_types, self._folded.corpus
        marks = k + 1 + np.minimum(np.arange(len(corpus) - n_types), _PUNCTUATION_CLASSES - 1)
        boundary = k + 1 + _PUNCTUATION_CLASSES
        pool = np.full(n_types - len(of_word), k)
        return classes_of(corpus, np.concatenate([of_word, pool, marks, [boundary]]), boundary + 1)

    def _spelling(self, of_word: np.ndarray, k: int) -> Spelling:
        """Build the prior over each class's spellings from the words that are now in it."""
        counts, members = self._feature_counts(of_word, k), np.bincount(of_word, minlength=k)
        total = float(_SLOT_WEIGHTS.sum())
        return Spelling(
            features=self._features,
            base=self._base,
            strength=_PRIOR_STRENGTH,
            weights=_SLOT_WEIGHTS,
            total_weight=total,
            size_weight=_SIZE_WEIGHT,
            counts=counts,
            log_counts=np.log(counts + self._base[:, None]),
            members=members,
            log_size=_SIZE_WEIGHT * np.log(members + 1) - total * np.log(members + _PRIOR_STRENGTH),
        )

    def _feature_counts(self, of_word: np.ndarray, k: int, slots: int | None = None) -> np.ndarray:
        """Count each spelling feature in each class, in the first `slots` slots or in all."""
        features = self._features[: len(of_word), :slots]
        classes = np.repeat(of_word, features.shape[1])
        return incidence(features.ravel(), classes, (len(self._base), k)).toarray().astype(np.int32)


def fold_sentence_capitals(corpus: Corpus) -> tuple[Folded, list[str]]:
    """Merge "The" with "the", but not "Bush" with "bush". Return the types and their shapes."""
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
    """Sample several clusterings into k classes, and return each type's consensus class."""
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
    """Merge the most alike and smallest classes until k are left, and return their new numbers.

    `pairs` is the class bigram counts, and `spellings` is classes by spelling features. Only the
    classes with a row in `spellings` take part.
    """
    n = len(spellings)
    profiles = [pairs[:n].astype(float), pairs.T[:n].astype(float), spellings]
    sizes = pairs[:n].sum(axis=1)
    weights, group = (1, 1, _SPELLING_IN_MERGING), np.arange(n)
    for _ in range(n - k):
        alive = np.unique(group)
        counts = (profile[alive] for profile in profiles)
        shares = (own / own.sum(axis=1, keepdims=True).clip(min=1e-9) for own in counts)
        vectors = np.hstack([w * np.sqrt(own) for w, own in zip(weights, shares, strict=True)])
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
    """Combine several clusterings into one of k classes, and return each word's class.

    This is weighted k-means over each word's classes in all runs. It is started from each run in
    turn, and the best fit is kept.
    """
    votes = sparse.hstack([one_hot(run, k) for run in runs], format="csr")

    def agree(classes: np.ndarray) -> tuple[float, np.ndarray]:
        for _ in range(10):
            members = row_shares(scale_rows(one_hot(classes, k), weights).T.tocsr())
            centres = (members @ votes).toarray()
            fit = votes @ centres.T - (centres**2).sum(axis=1) / 2
            if len(np.unique(fit.argmax(axis=1))) < k:
                break
            classes = fit.argmax(axis=1)
        return float(weights @ fit[np.arange(len(classes)), classes]), classes

    return max(map(agree, runs), key=lambda result: result[0])[1]


def sample_once(sampler: Sampler, n: int, k: int, rng: np.random.Generator) -> list[np.ndarray]:
    """Sample twice k classes for the first n types, merge them down to k, and let the words settle.

    Return each type's class twice: after the merging, and after the settling.
    """
    finer = min(_FINER * k, n)
    start = np.append(np.arange(finer), rng.integers(finer, size=n - finer))
    classes = sampler.sweep(start, finer, _COOLING, rng, n)
    merged = merge_classes(*sampler.profiles(classes, finer), k)[classes]
    return [merged, sampler.sweep(merged, k, _SETTLING, rng, n)]
