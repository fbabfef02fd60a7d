"""A parser's targets and loss, from gold trees. A tree may be partly annotated."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from spacy.attrs import DEP, HEAD
from spacy.training import Example

from ..formats.tags.relations import universal
from ..ml.losses import cross_entropy, partial_cross_entropy
from ..ml.parser import Scores
from ..ml.pieces import Pieces, split_pieces
from ..tokens.annotated import NO_RELATION
from ..tokens.delexicalised import is_delexicalised
from ..tokens.words import sentence_starts
from .gold import gold_places


class GoldTrees(NamedTuple):
    """The gold head and relation of each word in some Pieces."""

    heads: np.ndarray  # places among those words; the root's own; -1 if unknown
    relations: np.ndarray  # words by labels: which are right


def gold_trees(examples: list[Example], labels: Sequence[str]) -> tuple[Pieces, GoldTrees]:
    """Cut the examples into pieces by their gold sentences, and give each word its gold arc.

    A head that lies outside the word's piece counts as unknown.
    """
    parts, offset = [], 0
    for example in examples:
        starts, heads, keys = _aligned_tree(example)
        relations = _right_labels(example, keys, labels)
        if is_delexicalised(example.predicted):
            # A relation that the user's scheme lacks may join other words there.
            heads[~relations.any(axis=1)] = -1
        parts.append((starts, np.where(heads < 0, -1, heads + offset), relations))
        offset += len(heads)
    starts, heads, relations = map(np.concatenate, zip(*parts, strict=True))
    pieces = split_pieces([example.predicted for example in examples], starts)
    word_of = np.full(offset + 1, -1)
    word_of[pieces.rows] = np.arange(len(pieces.rows))
    heads, piece = word_of[heads[pieces.rows]], np.repeat(pieces.starts, pieces.lengths)
    known = (heads >= 0) & (piece[heads] == piece)
    return pieces, GoldTrees(np.where(known, heads, -1), relations[pieces.rows] & known[:, None])


def unknown_relations(examples: list[Example], labels: Sequence[str]) -> set[str]:
    """Return the gold relations that are no label, except in sentences of another language."""
    found = set()
    for example in examples:
        if not is_delexicalised(example.predicted):
            offsets, keys = example.reference.to_array([HEAD, DEP]).reshape(-1, 2).T
            found |= {example.reference.vocab.strings[k] for k in set(keys[offsets != 0].tolist())}
    return found - {*labels, "", NO_RELATION}


def tree_loss(scores: Scores, pieces: Pieces, gold: GoldTrees) -> tuple[float, Scores]:
    """Compute the loss and gradients of choosing each word's head, and its gold arc's relation."""
    total, d_relations = partial_cross_entropy(scores.relations, gold.relations)
    d_arcs = []
    for arcs, start in zip(scores.arcs, pieces.starts.tolist(), strict=True):
        loss, gradient = cross_entropy(arcs, gold.heads[start : start + len(arcs)] - start)
        total += loss
        d_arcs.append(gradient)
    return total, Scores(d_arcs, d_relations)


def _right_labels(example: Example, keys: np.ndarray, labels: Sequence[str]) -> np.ndarray:
    """Mark, tokens by labels, the labels that match each token's relation, given as a hash.

    In a sentence of another language, a relation matches all its subtypes in this one.
    """
    gold = [example.reference.vocab.strings[key] for key in keys.tolist()]
    if is_delexicalised(example.predicted):
        labels, gold = list(map(universal, labels)), list(map(universal, gold))
    return np.equal.outer(np.array(gold, str), np.array(labels))


def _aligned_tree(example: Example) -> tuple[np.ndarray, ...]:
    """Carry the gold tree over to the predicted tokens.

    Returns, for each: whether it opens a gold sentence, its head or -1, and its relation's hash.
    """
    reference, places = example.reference, gold_places(example)
    offsets, keys = reference.to_array([HEAD, DEP]).reshape(-1, 2).T
    # The last cell of each array answers for the tokens that have no place in the reference.
    predicted_of = np.full(len(reference) + 1, -1)
    predicted_of[places[places >= 0]] = np.flatnonzero(places >= 0)
    heads = np.where(keys == 0, -1, np.arange(len(reference)) + offsets.astype(np.int64))
    relations = np.append(keys, np.uint64(0))
    sentence = np.maximum.accumulate(np.append(np.cumsum(sentence_starts(reference)), 1)[places])
    starts = np.diff(sentence, prepend=0) > 0
    return starts, predicted_of[np.append(heads, -1)[places]], relations[places]
