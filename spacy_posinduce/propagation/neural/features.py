"""What a word says about itself: its spelling, the rules that it takes, and its contexts."""

from collections import Counter

import numpy as np
from scipy import sparse

from ...corpus.cache import cached
from ...files.native import Parts
from ...util.matrices import incidence, one_hot, principal_axes, unit_rows
from ...util.parallel import slices, thread_map
from ..graph import WordGraph

WORDS_A_BATCH = 4096
_MOST_SPELLING_FEATURES = 8000
_SMALL_SEED = 500
_COMMON_WORDS = 200
_CONTEXT_WIDTH = 96
_CONTEXT_SCALE = 1.5
_FITTED_WORDS = 20_000


def spelling_features(kind: str, letters: str) -> list[str]:
    """For a word of this shape and these lower-case letters."""
    length = len(letters)
    return [
        f"shape {kind}",
        f"shape {kind} with -{letters[-1:]}",
        f"length {min(length, 12)}",
        *[f"ending -{letters[-n:]}" for n in range(1, min(length, 6) + 1)],
        *[f"beginning {letters[:n]}-" for n in range(1, min(length, 4))],
    ]


def word_features(graph: WordGraph, seed_rows: np.ndarray) -> tuple[list[str], sparse.csr_array]:
    """The names of the yes-or-no features, and words by features."""
    spellings = list(zip(graph.shapes, graph.lowered, strict=True))
    seen = Counter(
        feature for row in seed_rows.tolist() for feature in spelling_features(*spellings[row])
    )
    least = 1 if len(seed_rows) < _SMALL_SEED else 2
    names = [
        feature for feature, count in seen.most_common(_MOST_SPELLING_FEATURES) if count >= least
    ]
    edges = graph.transformations
    rules = incidence(edges.words, edges.rules, (len(graph), len(edges.names)))
    blocks = [unit_rows(_spelling_matrix(spellings, names)), unit_rows(rules)]
    return names + [f"rule {name}" for name in edges.names], sparse.hstack(blocks, format="csr")


def _spelling_matrix(spellings: list[tuple[str, str]], names: list[str]) -> sparse.csr_array:
    column = {name: i for i, name in enumerate(names, 1)}.get
    columns: list[int] = []
    offsets = [0]
    for spelling in spellings:
        columns += filter(None, map(column, spelling_features(*spelling)))
        offsets.append(len(columns))
    cells = (
        np.ones(len(columns), np.float32),
        np.array(columns, np.int32) - 1,
        np.array(offsets, np.int32),
    )
    return sparse.csr_array(cells, shape=(len(spellings), len(names)))


class Contexts:
    """Turns counts of a word's neighbours, by cluster and by common word, into a short vector."""

    def __init__(self, graph: WordGraph) -> None:
        boundary, n_common = graph.clusters.max() + 1, min(_COMMON_WORDS, len(graph))
        common = np.pad(np.arange(n_common), (0, len(graph) + 1 - n_common), constant_values=-1)
        by_cluster = one_hot(np.append(graph.clusters, boundary), boundary + 1)
        self._kinds = sparse.hstack([by_cluster, one_hot(common, n_common)], format="csr")
        parts = cached(
            "contexts", lambda: [graph.corpus.digest, graph.clusters], lambda: self._fit(graph)
        )
        self._axes, self.of_words = parts["axes"], parts["words"]

    def __call__(self, sides: list[sparse.csr_array]) -> np.ndarray:
        return self._profiles(sides) @ self._axes

    def _fit(self, graph: WordGraph) -> Parts:
        rows = np.arange(len(graph))
        profiles = self._profiles(graph.neighbours(rows[:_FITTED_WORDS]))
        axes = principal_axes(profiles, _CONTEXT_WIDTH) * np.float32(_CONTEXT_SCALE)
        vectors = thread_map(
            lambda part: self._profiles(graph.neighbours(rows[part])) @ axes,
            slices(len(rows), WORDS_A_BATCH),
        )
        return {"axes": axes, "words": np.concatenate(vectors)}

    def _profiles(self, sides: list[sparse.csr_array]) -> sparse.csr_array:
        roots = [(side.astype(np.float32) @ self._kinds).sqrt() for side in sides]
        return sparse.hstack(list(map(unit_rows, roots)), format="csr")
