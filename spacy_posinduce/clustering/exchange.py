"""Exchange clustering (Kneser and Ney 1993), in batches that threads share."""

import logging
from functools import partial
from itertools import pairwise

import numpy as np

from ..corpus.counts import Corpus
from ..util.messages import plural
from ..util.parallel import thread_count, thread_map
from .class_bigrams import Bigrams, Classes, bigrams_of, classes_of, make_moves, propose_moves

log = logging.getLogger(__name__)

_MOST_SWEEPS = 12
_LEAST_GAIN_A_TOKEN = 1e-3
_BATCHES_A_SWEEP = 24


def class_count(corpus: Corpus) -> int:
    """Choose the number of exchange clusters: 256, or fewer for a small text."""
    return max(1, min(256, int(np.sqrt(corpus.counts.sum()) / 3), len(corpus) // 4))


def exchange(corpus: Corpus, k: int) -> np.ndarray:
    """Cluster the words into k classes by the exchange algorithm, and return each word's class.

    The k commonest words found the classes. The rest wait in one pool and join in stages, so that
    rare words meet classes that have already settled.
    """
    log.info("Clustering %s into %s", plural(len(corpus), "word"), plural(k, "class"))
    of_word = np.append(np.minimum(np.arange(len(corpus)), k), k + 1)
    bigrams, classes = bigrams_of(corpus), classes_of(corpus, of_word, k + 2)
    size = k
    while size < len(corpus):
        size = min(6 * size, len(corpus))
        for _ in range(_MOST_SWEEPS):
            if _sweep(size, bigrams, classes, k) < _LEAST_GAIN_A_TOKEN * classes.sizes.sum():
                break
    return classes.of_word[:-1]


def _sweep(n_words: int, bigrams: Bigrams, classes: Classes, k: int) -> float:
    """Move each of the first `n_words` words to its best class, and return the total gain."""
    proposals, gain = np.empty_like(classes.of_word), 0.0
    # A word costs a little for itself and more for each distinct neighbour.
    work = np.cumsum(20 + np.minimum(np.diff(bigrams.offsets[: 2 * n_words + 1 : 2]), 4 * k))
    for start, end in _share(work, 0, n_words, _BATCHES_A_SWEEP):
        propose = partial(propose_moves, bigrams, classes, _log_odds(classes, k), proposals)
        thread_map(propose, _share(work, start, end, thread_count()))
        gain += make_moves(start, end, bigrams, classes, k, proposals)
    return gain


def _share(work: np.ndarray, start: int, end: int, parts: int) -> list[tuple[int, int]]:
    """Cut a range of words into spans of about equal work. `work` is cumulative, by word."""
    cuts = np.searchsorted(work, np.linspace(work[start], work[end - 1], parts + 1)[1:-1])
    return list(pairwise(sorted({start, *cuts.tolist(), end})))


def _log_odds(classes: Classes, k: int) -> np.ndarray:
    """Return log P(neighbour's class | class), indexed by side, neighbour's class and class."""
    pairs = np.log(classes.pairs.astype(np.float32) + np.float32(0.4))
    sizes = np.log(classes.sizes[:k].astype(np.float32) + np.float32(1))
    return np.ascontiguousarray(np.stack([pairs.T[:, :k], pairs[:, :k]]) - sizes)
