"""A graph parser's model (Dozat and Manning 2017): a score for each pair of words, then labels."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from spacy.tokens import Doc
from thinc.api import Model, NumpyOps

from ..tokens.words import split_by_doc
from ..util.matrices import one_hot
from .dense import scorer
from .pieces import LONGEST_PIECE, Pieces

# Distances share a term from each of these up to the next.
_DISTANCE_STEPS = (1, 2, 3, 4, 5, 7, 10, 15, 25)
_DISTANCES = 2 * len(_DISTANCE_STEPS) + 1


class Scores(NamedTuple):
    """The parser's logits for heads and for relations."""

    arcs: list[np.ndarray]  # for each piece, dependents by heads; the diagonal is for roots
    relations: np.ndarray  # words by labels, for the heads that were given


def graph_parser(tok2vec: Model, arc_width: int, relation_width: int) -> Model:
    """Build a model that scores every arc in a sentence, and the relations to given heads.

    Its input is the Docs, their Pieces and each word's head, and its output is Scores. A head is an
    index among the words of the pieces, and a root is its own head. `initialize` takes the labels
    as Y.
    """
    arcs = scorer("arc_scorer", _score_arcs, 2 * arc_width, arc_width + _DISTANCES)
    relations = scorer("relation_scorer", _score_relations, 2 * relation_width)
    layers = [tok2vec, arcs, relations]
    return Model("graph_parser", _forward, init=_initialize, layers=layers, ops=NumpyOps())


def _initialize(model: Model, X: list[Doc] | None = None, Y: Any = None) -> None:
    """Initialize the encoder and both scorers. `Y` is the list of relation labels."""
    tok2vec, arcs, relations = model.layers
    tok2vec.initialize(X=X)
    for part in (arcs, relations):
        part.layers[0].initialize(X=np.zeros((1, tok2vec.get_dim("nO"))))
    arc_width, relation_width = (s.layers[0].get_dim("nO") // 2 for s in (arcs, relations))
    arcs.layers[1].initialize(X=np.zeros((1, arc_width)))
    relations.layers[1].set_dim("nO", len(Y), force=True)
    relations.layers[1].initialize(X=np.zeros((1, 3 * relation_width + _DISTANCES)))


def _forward(
    model: Model, X: tuple[list[Doc], Pieces, np.ndarray], is_train: bool
) -> tuple[Scores, Callable]:
    """Encode the Docs, and score the arcs in each piece and the relations to the given heads."""
    (docs, pieces, heads), (tok2vec, arc_scorer, relation_scorer) = X, model.layers
    vectors, backprop_vectors = tok2vec(docs, is_train)
    tokens = np.concatenate(vectors)
    words = tokens[pieces.rows]
    arcs, backprop_arcs = arc_scorer((words, pieces.lengths), is_train)
    relations, backprop_relations = relation_scorer((words, heads), is_train)

    def backprop(d: Scores) -> Any:
        d_tokens = np.zeros_like(tokens)
        d_tokens[pieces.rows] = backprop_arcs(d.arcs) + backprop_relations(d.relations)
        return backprop_vectors(split_by_doc(d_tokens, docs))

    return Scores(arcs, relations), backprop


def _distance_class(offsets: np.ndarray) -> np.ndarray:
    """Map signed distances between words to bins, numbered from 0, that widen with distance."""
    steps = np.searchsorted(_DISTANCE_STEPS, np.abs(offsets), side="right")
    return len(_DISTANCE_STEPS) + np.sign(offsets) * steps


@cache
def _distance_cells() -> np.ndarray:
    """Return, for each dependent and head, the index of the pair's distance term.

    The index is into a flattened table of dependents by distance bins.
    """
    places = np.arange(LONGEST_PIECE)
    return _DISTANCES * places[:, None] + _distance_class(places - places[:, None])


def _score_arcs(
    model: Model, X: tuple[np.ndarray, np.ndarray], is_train: bool
) -> tuple[list[np.ndarray], Callable]:
    """Score every pair of words in each piece, and return a matrix of dependents by heads for each.

    `X` holds the words' vectors and the pieces' lengths. A score is the dot product of the
    dependent's query and the head's vector, plus the dependent's term for that distance.
    """
    words, lengths = X
    views, backprop_views = model.layers[0](words, is_train)
    dependents, heads = np.hsplit(views, 2)
    queries, backprop_queries = model.layers[1](dependents, is_train)
    by_head, by_distance = np.hsplit(queries, [heads.shape[1]])
    spans = [slice(end - n, end) for end, n in zip(np.cumsum(lengths), lengths, strict=True)]
    cells = [_distance_cells()[:n, :n] for n in lengths]

    def backprop(d_arcs: list[np.ndarray]) -> np.ndarray:
        d_queries, d_heads = np.empty_like(queries), np.empty_like(heads)
        d_by_head, d_by_distance = np.hsplit(d_queries, [heads.shape[1]])
        for span, own, d in zip(spans, cells, d_arcs, strict=True):
            d_by_head[span], d_heads[span] = d @ heads[span], d.T @ by_head[span]
            sums = np.bincount(own.ravel(), d.ravel(), len(d) * _DISTANCES)
            d_by_distance[span] = sums.reshape(len(d), -1)
        return backprop_views(np.hstack([backprop_queries(d_queries), d_heads]))

    arcs = [
        by_head[span] @ heads[span].T + by_distance[span].take(own)
        for span, own in zip(spans, cells, strict=True)
    ]
    return arcs, backprop


def _score_relations(
    model: Model, X: tuple[np.ndarray, np.ndarray], is_train: bool
) -> tuple[np.ndarray, Callable]:
    """Score each label for the arc from each word to its head, as words by labels.

    `X` holds the words' vectors and their heads. The output layer sees the hidden vectors of the
    word and of its head, their product, and their distance.
    """
    words, heads = X
    views, backprop_views = model.layers[0](words, is_train)
    own, as_head = np.hsplit(views, 2)
    other = as_head[heads]
    distance = np.eye(_DISTANCES, dtype=views.dtype)[_distance_class(heads - np.arange(len(heads)))]
    inputs = np.hstack([own, other, own * other, distance])
    logits, backprop_logits = model.layers[1](inputs, is_train)

    def backprop(d_logits: np.ndarray) -> np.ndarray:
        d_own, d_other, d_product = np.hsplit(backprop_logits(d_logits)[:, :-_DISTANCES], 3)
        d_as_head = one_hot(heads, len(heads)).T @ (d_other + d_product * own)
        return backprop_views(np.hstack([d_own + d_product * other, d_as_head]))

    return logits, backprop
