"""The component `posinduce_parser`."""

from collections.abc import Callable, Iterable
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from spacy.attrs import DEP, HEAD
from spacy.language import Language
from spacy.pipeline import TrainablePipe
from spacy.tokens import Doc
from spacy.training import Example, validate_examples, validate_get_examples
from spacy.vocab import Vocab
from thinc.api import Model, Optimizer, set_dropout_rate

from ..doc.delexicalised import is_delexicalised
from ..doc.words import sentence_starts, split_by_doc
from ..formats.tags.relations import universal
from ..ml.losses import cross_entropy, partial_cross_entropy
from ..ml.parser import Scores
from ..ml.pieces import Pieces, split_pieces
from ..ml.trees import best_tree
from ..util.errors import InputError
from .gold import gold_places
from .scoring import score_trees

ROOT = "ROOT"
# For white space, and for the links between the pieces of a very long sentence.
UNSPECIFIED = "dep"
_SAMPLE_DOCS = 10


class Trees(NamedTuple):
    """A value for each token or word. A root is its own head, and -1 is unknown."""

    heads: np.ndarray
    relations: np.ndarray  # places among the labels. In gold, a row that marks each right one


class GraphParser(TrainablePipe):
    """Gives each sentence one tree, which may be non-projective. It does not find sentences."""

    def __init__(self, vocab: Vocab, model: Model, name: str = "posinduce_parser") -> None:
        self.vocab, self.model, self.name = vocab, model, name
        self.cfg: dict[str, Any] = {"labels": []}
        self.scorer = score_trees

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(self.cfg["labels"])

    @property
    def label_data(self) -> tuple[str, ...]:
        return self.labels

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        labels: Any = None,
    ) -> None:
        validate_get_examples(get_examples, "GraphParser.initialize")
        if labels is None:
            tokens = (token for example in get_examples() for token in example.reference)
            labels = {ROOT if t.head == t else t.dep_ for t in tokens if t.has_dep()}
        if not labels:
            raise InputError(f"'{self.name}' found no dependency trees in the training data")
        self.cfg["labels"] = sorted({*labels, ROOT, UNSPECIFIED})
        sample = [example.predicted for example in islice(get_examples(), _SAMPLE_DOCS)]
        self.model.initialize(X=sample, Y=self.labels)

    def predict(self, docs: Iterable[Doc]) -> Trees:
        """Heads are places among the tokens of all the Docs, end to end."""
        docs = list(docs)
        size = sum(map(len, docs))
        heads, relations = np.full(size, -1), np.full(size, self.labels.index(UNSPECIFIED))
        if size:
            tokens, pieces = np.concatenate(self.model.layers[0].predict(docs)), split_pieces(docs)
            for batch in pieces.batches():
                found = self._parse(tokens[batch.rows], batch)
                heads[batch.rows], relations[batch.rows] = batch.rows[found.heads], found.relations
            _join_pieces(heads, pieces)
            _attach_spaces(heads, np.concatenate(list(map(sentence_starts, docs))))
            relations[heads == np.arange(size)] = self.labels.index(ROOT)
        return Trees(heads, relations)

    def set_annotations(self, docs: Iterable[Doc], trees: Trees) -> None:
        docs = list(docs)
        offsets = (trees.heads - np.arange(len(trees.heads))).astype(np.uint64)
        keys = np.zeros(len(self.labels), np.uint64)
        for vocab in {id(doc.vocab): doc.vocab for doc in docs}.values():
            keys[:] = [vocab.strings.add(label) for label in self.labels]
        columns = np.stack([offsets, keys[trees.relations]], axis=1)
        for doc, own in zip(docs, split_by_doc(columns, docs), strict=True):
            if len(doc):
                doc.from_array([HEAD, DEP], own)  # type: ignore[arg-type]

    def update(
        self,
        examples: Iterable[Example],
        *,
        drop: float = 0.0,
        sgd: Optimizer | None = None,
        losses: dict[str, float] | None = None,
    ) -> dict[str, float]:
        examples, losses = list(examples), {} if losses is None else losses
        losses.setdefault(self.name, 0.0)
        validate_examples(examples, "GraphParser.update")
        if not any(len(example.predicted) for example in examples):
            return losses
        pieces, gold = self._gold(examples)
        heads = np.where(gold.heads < 0, np.arange(len(gold.heads)), gold.heads)
        set_dropout_rate(self.model, drop)
        scores, backprop = self.model.begin_update(
            ([eg.predicted for eg in examples], pieces, heads)
        )
        loss, gradient = tree_loss(scores, pieces, gold)
        backprop(gradient)
        if sgd not in (None, False):
            self.finish_update(sgd)
        losses[self.name] += loss
        return losses

    def get_loss(self, examples: Iterable[Example], scores: Scores) -> tuple[float, Scores]:
        return tree_loss(scores, *self._gold(list(examples)))

    def _parse(self, words: np.ndarray, pieces: Pieces) -> Trees:
        _, arc_scorer, relation_scorer = self.model.layers
        arcs = arc_scorer.predict((words, pieces.lengths))
        heads = np.concatenate(list(map(best_tree, arcs))) + np.repeat(
            pieces.starts, pieces.lengths
        )
        logits = relation_scorer.predict((words, heads))
        logits[:, self.labels.index(ROOT)] = -np.inf
        is_root = heads == np.arange(len(heads))
        return Trees(
            heads, np.where(is_root, self.labels.index(UNSPECIFIED), logits.argmax(axis=1))
        )

    def _gold(self, examples: list[Example]) -> tuple[Pieces, Trees]:
        """The gold sentences' pieces, and their words' trees as far as each piece holds them."""

        parts, offset = [], 0
        for example in examples:
            starts, heads, keys = _aligned_tree(example)
            relations = self._right_labels(example, keys)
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
        return pieces, Trees(np.where(known, heads, -1), relations[pieces.rows] & known[:, None])

    def _right_labels(self, example: Example, keys: np.ndarray) -> np.ndarray:
        """Tokens by labels. Another language's relation stands for all its subtypes in this one."""
        strings = example.reference.vocab.strings
        labels, gold = self.labels, [strings[key] for key in keys.tolist()]
        if is_delexicalised(example.predicted):
            labels, gold = tuple(map(universal, labels)), list(map(universal, gold))
        return np.equal.outer(np.array(gold, str), np.array(labels))


def tree_loss(scores: Scores, pieces: Pieces, gold: Trees) -> tuple[float, Scores]:
    """Each word chooses its head, and then the relation to the gold one."""
    total, d_relations = partial_cross_entropy(scores.relations, gold.relations)
    d_arcs = []
    for arcs, start in zip(scores.arcs, pieces.starts.tolist(), strict=True):
        loss, gradient = cross_entropy(arcs, gold.heads[start : start + len(arcs)] - start)
        total += loss
        d_arcs.append(gradient)
    return total, Scores(d_arcs, d_relations)


def _aligned_tree(example: Example) -> tuple[np.ndarray, ...]:
    """For each predicted token: whether it opens a gold sentence, its head, its relation's hash."""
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


def _join_pieces(heads: np.ndarray, pieces: Pieces) -> None:
    """Hang the later pieces of a sentence on the root of its first."""
    roots = pieces.rows[heads[pieces.rows] == pieces.rows]
    heads[roots] = roots[pieces.opens][np.cumsum(pieces.opens) - 1]


def _attach_spaces(heads: np.ndarray, starts: np.ndarray) -> None:
    """White space hangs on the word before it, or at the start of a sentence on its first word."""
    if (heads >= 0).all():
        return
    for sentence in np.split(np.arange(len(heads)), np.flatnonzero(starts)[1:]):
        words, spaces = sentence[heads[sentence] >= 0], sentence[heads[sentence] < 0]
        anchors = words if len(words) else spaces[:1]
        heads[spaces] = anchors[np.maximum(np.searchsorted(anchors, spaces) - 1, 0)]
