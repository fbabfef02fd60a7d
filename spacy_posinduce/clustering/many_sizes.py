"""Several clusterings of the words, fine to coarse. Their errors differ, so they average well."""

import logging

import numpy as np

from ..corpus.cache import cached
from ..corpus.counts import Corpus
from ..files.native import Parts
from ..util.parallel import thread_map
from .refined import SAMPLED_WORDS, Sampler, fold_sentence_capitals, sample_once

log = logging.getLogger(__name__)

# Shares of the greatest number of classes.
_SIZES = (1.0, 0.7, 0.5, 0.35, 0.25, 0.18)
_MOST_CLASSES = 140
# Past this much work the text is so large that its commonest words alone settle the classes.
_MUCH_WORK, _SAMPLED_IF_MUCH_WORK = 5e7, 6000


def classes_at_many_sizes(corpus: Corpus, random_seed: int) -> tuple[np.ndarray, np.ndarray]:
    """Cluster the words at six sizes, or take the result from the cache.

    Return the classes, as clusterings by words, and each word's type: one number for "The" and
    "the". Punctuation is one more class. A very small text gives no clustering.
    """
    parts = cached(
        "word classes", lambda: [corpus.digest, random_seed], lambda: _cluster(corpus, random_seed)
    )
    return parts["classes"].astype(np.int64), parts["types"]


def _cluster(corpus: Corpus, random_seed: int) -> Parts:
    """Sample one clustering at each size, and return them with the words' types, for the cache."""
    folded, shapes = fold_sentence_capitals(corpus)
    n, most = min(folded.n_types, SAMPLED_WORDS), min(_MOST_CLASSES, folded.n_types // 20)
    if most * _SIZES[-1] < 2:
        return {"classes": np.zeros((0, len(corpus)), np.int16), "types": folded.place}
    sampler = Sampler(folded, shapes)
    if sampler.work(n, most) > _MUCH_WORK:
        n = min(n, _SAMPLED_IF_MUCH_WORK)
    log.info("Sampling up to %d classes for %s words, %d times", most, f"{n:,}", len(_SIZES))

    def cluster(task: tuple[float, np.random.Generator]) -> np.ndarray:
        k, rng = int(most * task[0]), task[1]
        _, common = sample_once(sampler, n, k, rng)
        found = sampler.sweep(common, k, np.zeros(1), rng, folded.n_types)
        log.info("Found %d classes", k)
        return np.pad(found, (0, len(folded.corpus) - len(found)), constant_values=k)[folded.place]

    generators = np.random.default_rng(random_seed).spawn(len(_SIZES))
    classes = thread_map(cluster, zip(_SIZES, generators, strict=True))
    return {"classes": np.array(classes, np.int16), "types": folded.place}
