"""A word's own features: its spelling, and the transformations that it takes."""

from collections import Counter

import numpy as np
from scipy import sparse

from ...util.matrices import many_hot, unit_rows
from ..graph import WordGraph

_MOST_SPELLING_FEATURES = 8000


def spelling_features(kind: str, letters: str) -> list[str]:
    """List the shape, length and affix features of a word of shape `kind` and these letters."""
    length = len(letters)
    return [
        f"shape {kind}",
        f"shape {kind} with -{letters[-1:]}",
        f"length {min(length, 12)}",
        *[f"ending -{letters[-n:]}" for n in range(1, min(length, 6) + 1)],
        *[f"beginning {letters[:n]}-" for n in range(1, min(length, 4))],
    ]


def word_features(graph: WordGraph, seed_rows: np.ndarray) -> tuple[list[str], sparse.csr_array]:
    """Return the names of the spelling and rule features, and a matrix of words by features.

    A spelling feature is kept only if at least two seed words have it.
    """
    spellings = list(zip(graph.shapes, graph.lowered, strict=True))
    seen = Counter(
        feature for row in seed_rows.tolist() for feature in spelling_features(*spellings[row])
    )
    names = [feature for feature, count in seen.most_common(_MOST_SPELLING_FEATURES) if count > 1]
    column = {name: i for i, name in enumerate(names)}
    found = [[column[f] for f in spelling_features(*word) if f in column] for word in spellings]
    edges = graph.transformations
    blocks = [unit_rows(many_hot(found, len(names))), unit_rows(edges.by_word(len(graph)))]
    return names + [f"rule {name}" for name in edges.names], sparse.hstack(blocks, format="csr")
