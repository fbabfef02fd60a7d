"""One language's word vectors, standardised so that they are like any other language's."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from operator import attrgetter

import numpy as np

from ..crosslingual.trees import Support
from .encoder import Encoder
from .store import stored_vectors

_LEAST_DEVIATION = 1e-3


@dataclass
class Vectors:
    """An encoder, with the mean and the deviation of its output for one language."""

    encoder: Encoder
    mean: np.ndarray
    deviation: np.ndarray
    known: dict[tuple[str, ...], np.ndarray] = field(default_factory=dict)  # by sentence

    @classmethod
    def fit(cls, encoder: Encoder, sentences: list[list[str]], work: str) -> "Vectors":
        """Encode the sentences, take the mean and deviation from them, and remember them."""
        raw = stored_vectors(encoder, sentences, work)
        vectors = cls(encoder, *_spread(raw))
        vectors._keep(sentences, raw)
        return vectors

    def remember(self, sentences: list[list[str]], work: str) -> None:
        """Encode more sentences ahead of need, through the cache."""
        new = [words for words in sentences if tuple(words) not in self.known]
        self._keep(new, stored_vectors(self.encoder, new, work))

    def of(self, sentences: Sequence[Sequence[str]]) -> np.ndarray:
        """Return the standardised vectors of the sentences' words, end to end."""
        new = [words for words in sentences if tuple(words) not in self.known]
        fresh = map(self.standardise, self.encoder.encode(new) if new else ())
        found = (
            self.known[key] if key in self.known else next(fresh) for key in map(tuple, sentences)
        )
        return np.concatenate([np.zeros((0, self.encoder.width), np.float16), *found])

    def standardise(self, raw: np.ndarray) -> np.ndarray:
        """Subtract the language's mean from the encoder's output, and divide by its deviation."""
        return ((raw - self.mean) / self.deviation).astype(np.float16)

    def _keep(self, sentences: list[list[str]], raw: np.ndarray) -> None:
        each = np.split(raw, np.cumsum(list(map(len, sentences)), dtype=int))
        self.known.update(zip(map(tuple, sentences), map(self.standardise, each), strict=False))


def support_vectors(encoder: Encoder, support: Support) -> np.ndarray:
    """Return the vectors of the support's words, end to end, standardised in each treebank."""
    sentences, parts = iter(support.sentences), []
    for number, trees in groupby(support.trees, attrgetter("treebank")):
        own = [next(sentences) for _ in trees]
        parts.append(Vectors.fit(encoder, own, f"Encoding support treebank {number + 1}").of(own))
    return np.concatenate(parts)


def _spread(raw: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return each column's mean and standard deviation."""
    mean = raw.mean(axis=0, dtype=np.float64)
    squares = np.einsum("ij,ij->j", raw, raw, dtype=np.float64) / len(raw)
    deviation = np.sqrt((squares - mean**2).clip(min=_LEAST_DEVIATION**2))
    return mean.astype(np.float32), deviation.astype(np.float32)
