"""Gibbs sampling of word classes under class bigram likelihood and a prior over spellings."""

import numpy as np

from ..util.matrices import incidence, number_keys
from ..util.spelling import lower
from .class_bigrams import Classes, Spelling, bigrams_of, classes_of, sample_classes
from .folding import Folded

# Shape, the last 1, 2 and 3 letters, the first 4 letters, and frequency.
_SLOT_WEIGHTS = np.array([3, 0.5, 0.5, 0.3, 0.3, 0.3])
_SLOTS_FOR_MERGING = 3
_PRIOR_STRENGTH = 50.0
# Above 1, a few classes gather most words, as open classes do.
_SIZE_WEIGHT = 1.6
_PUNCTUATION_CLASSES = 12


class Sampler:
    """Holds a folded corpus's bigrams and spelling features, and samples classes for its types."""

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
