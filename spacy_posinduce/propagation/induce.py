"""`propagate`, which grows a seed into a lexicon of the whole text by either method."""

import numpy as np

from ..corpus.counts import Corpus
from ..lexicon.assemble import assemble_entries
from ..lexicon.lexicon import Lexicon
from ..util.errors import InputError
from ..util.parallel import using_jobs
from .graph import build_graph
from .ising.induce import propagate_ising
from .learnt import fit_ensemble, propagate_learnt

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

    The exception is a large dictionary that was merged with a sheet or sentences. Its readings all
    stay, but the text ranks them and may add one.

    corpus (Corpus): The counts of the text, as `count_text` returns them.
    seed (Lexicon): The labelled words to learn from.
    method (str): "neural", or "ising" for the method of Faruqui et al. (2016).
    dev (Lexicon | None): Labelled words on which to tune the method. Only those outside the seed
        are used, and their entries are not copied.
    clusters (Lexicon | None): Word classes to use in place of exchange clusters.
    random_seed (int): The same value gives the same lexicon.
    jobs (int): How many threads to use, or 0 for all cores.
    RETURNS (Lexicon): The seed's entries, and readings for the text's other words.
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
    """Give readings to the corpus's words as `propagate` does, for choosing the words to ask for.

    It is quicker, since it fits no guesser, transitions or lemmas, and ranks no dictionary again.
    """
    with using_jobs(jobs):
        ensemble = fit_ensemble(build_graph(corpus, seed.words), seed, random_seed)
        found, _ = ensemble.predict()
        return assemble_entries(ensemble.graph.corpus, ensemble.inventory, found.listed, seed)


def _classes(corpus: Corpus, clusters: Lexicon) -> np.ndarray:
    """Return each corpus word's class in the lexicon `clusters`, or -1 if it has none."""
    rows = np.array([clusters.index.get(word, -1) for word in corpus.words])
    if (rows < 0).all():
        raise InputError("the clusters hold no word of the text")
    return np.where(rows < 0, -1, clusters.listed.ids[clusters.listed.offsets[rows.clip(min=0)]])
