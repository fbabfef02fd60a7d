"""`propagate`: from counts and a seed to a lexicon, by either method."""

import numpy as np

from ..corpus.counts import Corpus
from ..lexicon.lexicon import Lexicon
from ..util.errors import InputError
from ..util.parallel import using_jobs
from .graph import build_graph
from .ising.induce import propagate_ising
from .learnt import learnt_entries, propagate_learnt

METHODS = ("neural", "ising")


def propagate(
    corpus: Corpus,
    seed: Lexicon,
    *,
    method: str = "neural",
    dev: Lexicon | None = None,
    clusters: Lexicon | None = None,
    random_seed: int = 0,
    jobs: int = 0,
) -> Lexicon:
    """Give readings to the corpus's words. The seed's entries come out unchanged.

    The words of `dev` that are outside the seed tune the method; their entries are not copied.
    `clusters`, a lexicon of word classes, stands in for our own exchange clusters.
    """
    if method not in METHODS:
        raise InputError(f"the method must be one of {', '.join(METHODS)}, not {method!r}")
    if not seed or not len(corpus):
        raise InputError("the text holds no words" if seed else "the seed is empty")
    if dev is not None and all(word in seed for word in dev):
        raise InputError("every word of the dev lexicon is in the seed, so it can tune nothing")
    with using_jobs(jobs):
        classes = None if clusters is None else _classes(corpus, clusters)
        graph = build_graph(corpus, [*seed, *(dev or ())], classes)
        grow = propagate_learnt if method == "neural" else propagate_ising
        return grow(graph, seed, dev, random_seed)


def propagate_entries(
    corpus: Corpus, seed: Lexicon, random_seed: int = 0, jobs: int = 0
) -> Lexicon:
    """`propagate`'s entries, without the wait for its guesser, transitions and lemmas."""
    with using_jobs(jobs):
        return learnt_entries(build_graph(corpus, seed.words), seed, random_seed)


def _classes(corpus: Corpus, clusters: Lexicon) -> np.ndarray:
    rows = np.array([clusters.index.get(word, -1) for word in corpus.words])
    if (rows < 0).all():
        raise InputError("the clusters hold no word of the text")
    return np.where(rows < 0, -1, clusters.listed.ids[clusters.listed.offsets[rows.clip(min=0)]])
