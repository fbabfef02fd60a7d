"""The regression's features, grouped into views: ways in which two words can be alike.

In each view, a word is a vector of at most unit length.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...util.matrices import (
    number_keys,
    one_hot,
    principal_axes,
    scale_rows,
    unit_rows,
    unit_vectors,
)
from ..contexts import FITTED_WORDS, POOLED_WORDS, context_vectors, directions, pooled_by_affix
from ..graph import WordGraph

# How much it counts that two words are alike in each view.
_WEIGHTS = {
    "ending": 0.6,
    "beginning": 0.4,
    "loses": 0.3,
    "gains": 0.3,
    "its contexts": 0.3,
    "the contexts of its classes": 0.2,
    "the classes of its other forms": 0.3,
    "the contexts of words that end like it": 0.55,
    "the contexts of words that begin like it": 0.15,
}
_AFFIX_LENGTHS = range(1, 6)
_CLASS_WIDTH = 64
_RARE_COUNT = 3


class Features(NamedTuple):
    """The regression's inputs, with a row for each of some words."""

    spelling: sparse.csr_array
    contexts: np.ndarray


class Views:
    """Holds every word's spelling and context features, and gives them for any rows."""

    def __init__(self, graph: WordGraph, classes: sparse.csr_array, seed_rows: np.ndarray) -> None:
        """Compute the views of all words. `classes` is words by unsupervised classes."""
        names, blocks = [], []
        for view, (own_names, matrix) in _spelling_views(graph).items():
            # Features that no seed word has are dropped, but only after the rows are scaled.
            seen = np.unique(matrix[seed_rows].indices)
            names += [own_names[i] for i in seen.tolist()]
            blocks.append(unit_rows(matrix)[:, seen] * np.float32(_WEIGHTS[view] ** 0.5))
        self._spelling = sparse.hstack(blocks, format="csr")
        self._contexts = _context_views(graph, unit_rows(classes))
        self.names = [*names, *self._contexts]
        self.widths = [view(seed_rows[:1]).shape[1] for view in self._contexts.values()]

    def of(self, rows: np.ndarray) -> Features:
        """Return the features of the words in `rows`, with each view scaled by its weight."""
        parts = [
            view(rows) * np.float32(_WEIGHTS[name] ** 0.5) for name, view in self._contexts.items()
        ]
        return Features(self._spelling[rows], np.hstack(parts))


def _spelling_views(graph: WordGraph) -> dict[str, tuple[list[str], sparse.csr_array]]:
    """Return each spelling view's feature names, and its matrix of words by those features.

    The views are a word's endings and beginnings, and the affixes that it loses and gains by rules.
    """
    rules, takes = graph.transformations.names, graph.transformations.by_word(len(graph))
    views = {
        "ending": _affixes(graph, "suffix", "ending -{}"),
        "beginning": _affixes(graph, "prefix", "beginning {}-"),
    }
    # Rules such as -ed to -ing and -ed to -s are too many to learn apart, so each half counts.
    parts = [rule.split(":") for rule in rules]
    for view, half, text in (("loses", 1, "forms without"), ("gains", 2, "forms with")):
        names, halves = _named(f"{text} {_as_affix(p[0], p[half])}" for p in parts)
        views[view] = names, (takes @ halves).sqrt()
    return views


def _as_affix(kind: str, letters: str) -> str:
    """Write a suffix as "-ed" and a prefix as "un-", or describe an empty one in words."""
    if not letters:
        return f"a bare {'end' if kind == 'suffix' else 'start'}"
    return f"-{letters}" if kind == "suffix" else f"{letters}-"


def _affixes(graph: WordGraph, kind: str, name: str) -> tuple[list[str], sparse.csr_array]:
    """Return the names of all affixes of this kind, of 1 to 5 letters, and words by those affixes.

    `name` is a template into which each affix is put.
    """
    names, blocks = list[str](), []
    for length in _AFFIX_LENGTHS:
        found, block = _named(a if len(a) == length else None for a in graph.affixes(kind, length))
        names += map(name.format, found)
        blocks.append(block)
    return names, sparse.hstack(blocks, format="csr")


def _named(keys: Iterable[str | None]) -> tuple[list[str], sparse.csr_array]:
    """Return the distinct keys, and a one-hot row for each key given. None gives an empty row."""
    keys = list(keys)
    names = [key for key in dict.fromkeys(keys) if key is not None]
    return names, one_hot(number_keys(keys), len(names))


def _context_views(
    graph: WordGraph, classes: sparse.csr_array
) -> dict[str, Callable[[np.ndarray], np.ndarray]]:
    """Return, for each context view by name, a function from word rows to their vectors."""
    counts, contexts = graph.corpus.counts, directions(context_vectors(graph), graph)
    reliability = np.sqrt(counts / (counts + _RARE_COUNT), dtype=np.float32)[:, None]
    trusted_classes = scale_rows(classes, graph.trust)
    class_contexts = unit_vectors(trusted_classes.T @ contexts)
    family = graph.suffix_edges + graph.case_edges + one_hot(np.arange(len(graph)), len(graph))
    common = classes[:POOLED_WORDS]
    places = directions(common @ principal_axes(common[:FITTED_WORDS], _CLASS_WIDTH), graph)
    both = unit_vectors(np.hstack([contexts[:POOLED_WORDS], places]))
    return {
        "its contexts": lambda rows: contexts[rows] * reliability[rows],
        "the contexts of its classes": lambda rows: unit_vectors(classes[rows] @ class_contexts),
        "the classes of its other forms": lambda rows: unit_vectors(
            (family[rows] @ trusted_classes).toarray()
        ),
        "the contexts of words that end like it": pooled_by_affix(graph, both, "suffix"),
        "the contexts of words that begin like it": pooled_by_affix(graph, both, "prefix"),
    }
