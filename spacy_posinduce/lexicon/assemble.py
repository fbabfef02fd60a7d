"""Putting an inducer's results together as a Lexicon."""

import logging
from dataclasses import replace

import numpy as np
from scipy import sparse

from ..corpus.counts import Corpus
from .evidence import Evidence
from .fit_guesser import fit_guesser
from .fit_lemmas import fit_lemmas
from .fit_transitions import fit_transitions
from .lexicon import PROPAGATED, SEED, Lexicon
from .ranking import Ranking

log = logging.getLogger(__name__)


def assemble(
    corpus: Corpus,
    inventory: list[str],
    listed: Ranking,
    scores: Ranking | None = None,
    seed: Lexicon | None = None,
    evidence: Evidence | None = None,
) -> Lexicon:
    """Rankings have a row for each word of the corpus. Words with no reading are left out.

    The seed's entries replace the inducer's, and its readings must lead the inventory.
    """
    log.info("Fitting the guesser and the transitions")
    sources = np.full(len(corpus), PROPAGATED, np.uint8)
    counts, candidates = np.zeros(len(listed.ids), np.int64), scores or listed
    if seed is not None:
        rows = np.array([corpus.index[word] for word in seed])
        sources[rows] = SEED
        order = np.arange(len(corpus))
        order[rows] = len(corpus) + np.arange(len(seed))
        listed, candidates = listed.followed_by(seed.listed), candidates.followed_by(seed.listed)
        counts = np.concatenate([counts, seed.counts])[listed.cells(order)[0]]
        listed, candidates = listed.take(order), candidates.take(order)
    kept = np.flatnonzero(np.diff(listed.offsets))
    words = [corpus.words[row] for row in kept.tolist()]
    cells = candidates.weights.copy(), candidates.ids.copy(), candidates.offsets
    matrix = sparse.csr_array(cells, shape=(len(corpus), len(inventory)))
    return Lexicon(
        words,
        inventory,
        listed.take(kept),
        counts,
        sources[kept],
        scores.take(kept) if scores else None,
        fit_guesser(words, matrix[kept]),
        fit_transitions(corpus, matrix, inventory),
        _restrict(evidence, kept) if evidence else None,
        cutting=corpus.cutting,
        lemmas=fit_lemmas(seed.lemmas.given) if seed and seed.lemmas else None,
    )


def _restrict(evidence: Evidence, kept: np.ndarray) -> Evidence:
    place = np.full(len(evidence.clusters), -1)
    place[kept] = np.arange(len(kept))
    related = evidence.related.take(kept)
    known = place[related.ids] >= 0
    cells = related.rows[known], place[related.ids[known]], related.weights[known]
    return replace(
        evidence,
        by_word=evidence.by_word.take(kept),
        related=Ranking.from_triples(len(kept), *cells),
        clusters=evidence.clusters[kept],
    )
