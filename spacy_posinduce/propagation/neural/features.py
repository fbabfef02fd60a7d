"""What a word says about itself: its spelling, and the rules that it takes."""

from collections import Counter

import numpy as np
from scipy import sparse

from ...util.matrices import unit_rows
from ..graph import WordGraph

_MOST_SPELLING_FEATURES = 8000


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
    names = [feature for feature, count in seen.most_common(_MOST_SPELLING_FEATURES) if count > 1]
    edges = graph.transformations
    rules = edges.by_word(len(graph))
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
