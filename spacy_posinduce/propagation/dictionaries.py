"""Propagating from a person's labels and a large dictionary, each for what it can know.

The labels are of running text, so they teach the parts of speech. The dictionary teaches which
reading a word has within its part of speech, and narrows down the words that it lists.
"""

from dataclasses import replace
from itertools import compress

import numpy as np
from scipy import sparse
from scipy.special import log_softmax, softmax

from ..formats.notation import word_class
from ..lexicon.assemble import assemble
from ..lexicon.evidence import Evidence
from ..lexicon.lexicon import PROPAGATED, Lexicon
from ..lexicon.ranking import Ranking
from ..lexicon.seeds.weighing import only_in_dictionary
from ..util.matrices import one_hot
from ..util.parallel import slices
from .decoding import Decoded, Logits
from .ensemble import Ensemble, Judgement

# How much the model that learnt from the dictionary too counts in the part of speech.
_DICTIONARY_WEIGHT = 0.5
# How much less likely a part of speech is if the dictionary lists the word without it.
_UNLISTED = 0.1
# The chance left for a part of speech that a model rules out, or never saw.
_FLOOR = 0.002
_RULED_OUT = -30
_WORDS_A_BATCH = 2048


class SplitPropagator:
    """Takes the part of speech from the model of a person's labels, and the rest from `whole`."""

    def __init__(self, own: Ensemble, whole: Ensemble, listed: set[str]) -> None:
        """Join two fitted ensembles. `listed` holds the readings that the dictionary has."""
        self._own, self._whole = own, whole
        # A sheet's bare NOUN is no rival to the dictionary's singular and plural.
        vague = {r.partition("|")[0] for r in listed} - listed
        self._is_vague = np.array([reading in vague for reading in whole.inventory])
        classes, self._class_of = np.unique(
            list(map(word_class, whole.inventory)), return_inverse=True
        )
        self._by_class = one_hot(self._class_of, len(classes))
        self._own_by_class = np.equal.outer(list(map(word_class, own.inventory)), classes)

    @property
    def feature_names(self) -> list[str]:
        return self._own.feature_names

    def judge(self, rows: np.ndarray) -> Judgement:
        """Score the readings of the words in `rows`, so that the best is of the likeliest class."""
        own, whole = self._own.judge(rows), log_softmax(self._whole.judge(rows).logits.readings, 1)
        by_own = softmax(own.logits.readings, axis=1) @ self._own_by_class.astype(np.float32)
        by_whole = np.exp(whole) @ self._by_class
        by_class = np.log(by_own + _FLOOR) + _DICTIONARY_WEIGHT * np.log(by_whole + _FLOOR)
        whole[:, self._is_vague] += _RULED_OUT
        best = np.column_stack(
            [whole[:, self._class_of == i].max(axis=1) for i in range(by_class.shape[1])]
        )

        def explain(chosen: np.ndarray) -> sparse.csr_array:
            fits = self._own_by_class.T[self._class_of[chosen]]
            return own.explain(np.where(fits, own.logits.readings, -np.inf).argmax(axis=1))

        return Judgement(Logits(whole + (by_class - best)[:, self._class_of]), explain)


def assemble_with_seed(
    ensemble: Ensemble, found: Decoded, seed: Lexicon, evidence: Evidence
) -> Lexicon:
    """Make the lexicon of an ensemble's results. Only a dictionary's entries may change in it."""
    corpus, final = ensemble.graph.corpus, _reweighed(seed, ensemble) if seed else None
    lexicon = assemble(corpus, ensemble.inventory, found.listed, found.scores, final, evidence)
    if final:
        is_overruled = np.diff(final.listed.offsets) > np.diff(seed.listed.offsets)
        lexicon.sources[[lexicon.index[w] for w in compress(seed, is_overruled)]] = PROPAGATED
    return lexicon


def _reweighed(seed: Lexicon, ensemble: Ensemble) -> Lexicon:
    """Rank the readings of the words that only a dictionary lists, by their uses in the text.

    None is removed. Where the text speaks clearly for another part of speech, that is put first.
    """
    graph, places = ensemble.graph, np.flatnonzero(only_in_dictionary(seed))
    if not len(places):
        return seed
    class_of = np.unique(list(map(word_class, ensemble.inventory)), return_inverse=True)[1]
    rows = np.array([graph.corpus.index[seed.words[i]] for i in places.tolist()])
    # A word that the text lacks has only its spelling, which the dictionary knows better.
    places, rows = places[rows < len(graph.text)], rows[rows < len(graph.text)]
    entries = []
    for part in slices(len(rows), _WORDS_A_BATCH):
        chances = softmax(ensemble.judge(rows[part]).logits.readings, axis=1)
        for place, own in zip(places[part].tolist(), chances, strict=True):
            entries.append(_entry([i for i, _ in seed.listed[place]], own, class_of))
    order = np.arange(len(seed))
    order[places] = len(seed) + np.arange(len(places))
    both = seed.listed.followed_by(Ranking.from_rows(entries))
    counts = np.pad(seed.counts, (0, len(both.ids) - len(seed.counts)))[both.cells(order)[0]]
    return replace(seed, listed=both.take(order), counts=counts)


def _entry(listed: list[int], chances: np.ndarray, class_of: np.ndarray) -> list[tuple[int, float]]:
    """Weigh a word's listed readings by their classes' chances, and add a far likelier class."""
    weights = {i: float(chances[class_of == class_of[i]].max()) + _FLOOR for i in listed}
    best = int(chances.argmax())
    if _UNLISTED * chances[best] > max(weights.values()):
        weights[best] = _UNLISTED * float(chances[best])
    total = sum(weights.values())
    return sorted(((i, weight / total) for i, weight in weights.items()), key=lambda pair: -pair[1])
