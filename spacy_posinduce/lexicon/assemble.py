"""Putting an inducer's results together as a Lexicon."""

import logging
from dataclasses import replace

import numpy as np
from scipy import sparse

from ..corpus.counts import Corpus
from .evidence import Evidence
from .guesser.fit import fit_guesser
from .hmm.fit import fit_transitions
from .lemmas.fit import fit_lemmas
from .lexicon import PROPAGATED, SEED, Lexicon
from .marks import overruled, readings_by_shape
from .ranking import Ranking

log = logging.getLogger(__name__)


def assemble_entries(
    corpus: Corpus, inventory: list[str], listed: Ranking, seed: Lexicon | None = None
) -> Lexicon:
    """Make a Lexicon of the corpus's words and their listed readings, with no models.

    `listed` has a row for each word of the corpus, and words with no reading are left out. The
    seed's entries replace the inducer's, so the seed's inventory must be the start of `inventory`.
    """
    sources = np.full(len(corpus), PROPAGATED, np.uint8)
    counts = np.zeros(len(listed.ids), np.int64)
    if seed is not None:
        order = _seed_in_place(corpus, seed)
        sources[order >= len(corpus)] = SEED
        both = listed.followed_by(seed.listed)
        counts = np.concatenate([counts, seed.counts])[both.cells(order)[0]]
        listed = both.take(order)
    kept = np.flatnonzero(np.diff(listed.offsets))
    words = [corpus.words[row] for row in kept.tolist()]
    return Lexicon(
        words, inventory, listed.take(kept), counts, sources[kept], tokenization=corpus.tokenization
    )


def assemble(
    corpus: Corpus,
    inventory: list[str],
    listed: Ranking,
    scores: Ranking | None = None,
    seed: Lexicon | None = None,
    evidence: Evidence | None = None,
) -> Lexicon:
    """Make a Lexicon from an inducer's results, and fit its guesser, transitions and lemmas.

    `listed`, `scores` and `evidence` have a row for each word of the corpus. `listed` holds the
    readings to list, and `scores` holds the runners-up too.
    """
    if seed is not None and (marks := readings_by_shape(corpus.words, seed)):
        log.info("The seed has no punctuation, so marks are taken for PUNCT, and digits for NUM")
        inventory = [*inventory, *sorted(set(marks.values()).difference(inventory))]
        listed = overruled(listed, marks, inventory)
        scores = scores and overruled(scores, marks, inventory)
    log.info("Fitting the guesser and the transitions")
    lexicon, candidates = assemble_entries(corpus, inventory, listed, seed), scores or listed
    if seed is not None:
        candidates = candidates.followed_by(seed.listed).take(_seed_in_place(corpus, seed))
    cells = candidates.weights.copy(), candidates.ids.copy(), candidates.offsets
    matrix = sparse.csr_array(cells, shape=(len(corpus), len(inventory)))
    kept = np.array([corpus.index[word] for word in lexicon], dtype=np.int64)
    lexicon.scores = scores.take(kept) if scores else None
    lexicon.guesser = fit_guesser(lexicon.words, matrix[kept])
    lexicon.transitions = fit_transitions(corpus, matrix, inventory)
    lexicon.evidence = _restrict(evidence, kept) if evidence else None
    lexicon.lemmas = fit_lemmas(seed.lemmas.given) if seed and seed.lemmas else None
    return lexicon


def _seed_in_place(corpus: Corpus, seed: Lexicon) -> np.ndarray:
    """Return the row to take for each corpus word, from the corpus's rows followed by the seed's.

    A seed word takes its row in the seed, and any other word keeps its own.
    """
    order = np.arange(len(corpus))
    order[[corpus.index[word] for word in seed]] = len(corpus) + np.arange(len(seed))
    return order


def _restrict(evidence: Evidence, kept: np.ndarray) -> Evidence:
    """Return the evidence for the words at the rows `kept`, with related words renumbered."""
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
