"""The component `posinduce_parser`."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from os import PathLike
from typing import Any, NamedTuple

import numpy as np
from spacy.attrs import DEP, HEAD
from spacy.errors import Errors
from spacy.language import Language
from spacy.pipeline import TrainablePipe
from spacy.tokens import Doc
from spacy.training import Example, validate_examples, validate_get_examples
from spacy.vocab import Vocab
from thinc.api import Model, Optimizer, set_dropout_rate

from ..ml.parser import Scores
from ..ml.pieces import LONGEST_PIECE, Pieces, split_pieces
from ..ml.trees import best_tree
from ..tokens.annotated import NO_RELATION, ROOT, UNSPECIFIED
from ..tokens.delexicalised import is_delexicalised
from ..tokens.words import sentence_starts, split_by_doc
from ..util.errors import InputError
from ..util.matrices import softmax
from .extensions import HEAD_CONFIDENCE, set_confidences
from .given_arcs import UNKNOWN, constrain, given_arcs, given_labels
from .gold_trees import gold_trees, tree_loss, unknown_relations
from .joint_choice import Settled, joint_choice, learn_scheme
from .scoring import score_trees
from .tag_choices import retag, tag_scores
from .told_vectors import with_given_tags
from .trainable import Trainable

_SAMPLE_DOCS = 10
# What a parser goes by if it was saved before it had these settings. It then minds no tags.
_NO_SCHEME: dict[str, Any] = {"rules": None, "pairs": None}


class Trees(NamedTuple):
    """The parser's prediction for some Docs, with a value for each token."""

    heads: np.ndarray  # places among those tokens; the root's own
    relations: np.ndarray  # places among the labels
    confidences: np.ndarray  # of the head; zero unless asked for
    tags: np.ndarray  # a place in TAGS where another part of speech suits the relation, or -1


class Decoded(NamedTuple):
    """A batch of sentence pieces, with their arcs' scores and their best trees."""

    pieces: Pieces
    vectors: np.ndarray  # of their words
    arcs: list[np.ndarray]  # for each piece, dependents by heads
    heads: list[np.ndarray]  # for each piece, places within it


class GraphParser(Trainable, TrainablePipe):
    """Gives each sentence one tree, which may be non-projective. It does not find sentences.

    overwrite: replace existing arcs; otherwise the tree is the best one that has them.
    confidence: set `token._.head_confidence`.
    nlp: its pipeline, whose encoder must read a Doc again if that has given tags.
    """

    def __init__(
        self,
        vocab: Vocab,
        model: Model,
        name: str = "posinduce_parser",
        *,
        overwrite: bool = True,
        confidence: bool = False,
        nlp: Language | None = None,
    ) -> None:
        self.vocab, self.model, self.name = vocab, model, name
        self.overwrite, self.confidence = overwrite, confidence
        self.nlp = nlp
        self.cfg: dict[str, Any] = {"labels": [], "temperature": 1.0, **_NO_SCHEME}
        self.scorer = score_trees

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(self.cfg["labels"])

    label_data = labels

    def add_label(self, label: str) -> int:
        """Add a relation, which changes no parse until it is learnt. Return 1, or 0 if known."""
        if not isinstance(label, str):
            raise ValueError(Errors.E187)
        if label.split() != [label] or label == NO_RELATION:
            raise InputError(f"{label!r} cannot be a relation")
        if label in self.labels:
            return 0
        if self._is_initialized():
            # The mean of the others' logits is never the best. ROOT's takes no part in the choice.
            others = np.array(self.labels) != ROOT
            self._map_outputs(np.column_stack([np.eye(len(others)), others / others.sum()]))
        self.cfg["labels"] = [*self.labels, label]
        return 1

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        labels: Any = None,
    ) -> None:
        """Take `labels`, or else the examples' relations, as labels, and initialize the model."""
        validate_get_examples(get_examples, "GraphParser.initialize")
        if labels is None:
            tokens = (token for example in get_examples() for token in example.reference)
            labels = {ROOT if t.head == t else t.dep_ for t in tokens if t.has_dep()}
        if not labels:
            raise InputError(f"'{self.name}' found no dependency trees in the training data")
        added = () if self._is_initialized() else self.labels
        self.cfg["labels"] = sorted({*labels, *added, ROOT, UNSPECIFIED} - {NO_RELATION})
        own = (eg.reference for eg in get_examples() if not is_delexicalised(eg.predicted))
        self.cfg |= learn_scheme(self.labels, own)
        sample = [example.predicted for example in islice(get_examples(), _SAMPLE_DOCS)]
        self.model.initialize(X=sample, Y=self.labels)

    def predict(self, docs: Iterable[Doc]) -> Trees:
        """Find the best tree for each sentence of the Docs, without changing them."""
        if not self._is_initialized():
            raise ValueError(Errors.E109.format(name=self.name))
        docs = list(docs)
        size = sum(map(len, docs))
        unspecified = np.full(size, self.labels.index(UNSPECIFIED))
        trees = Trees(np.full(size, -1), unspecified, np.zeros(size), np.full(size, -1))
        if not size:
            return trees
        pieces, given = split_pieces(docs), None if self.overwrite else given_arcs(docs).heads
        settled = None if self.cfg["pairs"] is None else self._settled(docs)
        for batch in self.decode(docs, pieces, given):
            self._fill(trees, batch, settled)
        _join_pieces(trees.heads, pieces)
        if given is not None:
            _keep_arcs_across_pieces(trees.heads, pieces, given)
        _attach_spaces(trees.heads, sentence_starts(*docs))
        trees.relations[trees.heads == np.arange(size)] = self.labels.index(ROOT)
        return trees

    def decode(
        self, docs: list[Doc], pieces: Pieces, given: np.ndarray | None = None
    ) -> Iterator[Decoded]:
        """Score the arcs of the pieces a batch at a time, and yield each batch with its trees.

        `given` has a head for each token, as from `given_arcs`, and the trees keep those.
        """
        arc_scorer, tokens = self.model.layers[1], self._encode_with_tags(docs)
        for batch in pieces.batches():
            vectors = tokens[batch.rows]
            arcs = arc_scorer.predict((vectors, batch.lengths))
            if given is not None:
                rows = np.split(batch.rows, batch.starts[1:])
                arcs = [
                    constrain(own, given, places) for own, places in zip(arcs, rows, strict=True)
                ]
            yield Decoded(batch, vectors, arcs, list(map(best_tree, arcs)))

    def set_annotations(self, docs: Iterable[Doc], trees: Trees) -> None:
        """Write the heads and relations to the Docs, and the confidences if they are on."""
        docs = list(docs)
        offsets = (trees.heads - np.arange(len(trees.heads))).astype(np.uint64)
        keys = np.zeros(len(self.labels), np.uint64)
        for vocab in {id(doc.vocab): doc.vocab for doc in docs}.values():
            keys[:] = [vocab.strings.add(label) for label in self.labels]
        relations = keys[trees.relations]
        if not self.overwrite and len(relations):
            given = given_arcs(docs).relations
            relations = np.where(given == 0, relations, given)
        columns = np.stack([offsets, relations], axis=1)
        for doc, own in zip(docs, split_by_doc(columns, docs), strict=True):
            if len(doc):
                doc.from_array([HEAD, DEP], own)  # type: ignore[arg-type]
        for doc, tags in zip(docs, split_by_doc(trees.tags, docs), strict=True):
            retag(doc, tags)
        if self.confidence:
            set_confidences(docs, HEAD_CONFIDENCE, trees.confidences.tolist())

    def update(
        self,
        examples: Iterable[Example],
        *,
        drop: float = 0.0,
        sgd: Optimizer | None = None,
        losses: dict[str, float] | None = None,
    ) -> dict[str, float]:
        """Learn from a batch of examples, and add the loss to `losses` under the parser's name."""
        examples, losses = list(examples), {} if losses is None else losses
        losses.setdefault(self.name, 0.0)
        validate_examples(examples, "GraphParser.update")
        if not any(len(example.predicted) for example in examples):
            return losses
        if not self.skips_unknown_labels:
            self._refuse_unknown(unknown_relations(examples, self.labels))
        pieces, gold = gold_trees(examples, self.labels)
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
        return tree_loss(scores, *gold_trees(list(examples), self.labels))

    def from_bytes(self, bytes_data: bytes, *, exclude: Iterable[str] = ()) -> "GraphParser":
        self.cfg |= _NO_SCHEME
        super().from_bytes(bytes_data, exclude=exclude)
        return self

    def from_disk(self, path: str | PathLike[str], *, exclude: Iterable[str] = ()) -> "GraphParser":
        self.cfg |= _NO_SCHEME
        super().from_disk(path, exclude=exclude)
        return self

    def _encode_with_tags(self, docs: list[Doc]) -> np.ndarray:
        """Return a vector for each token, from an encoder that is shown any given tags."""
        if self.cfg["pairs"] is not None and self.nlp is not None:
            docs = with_given_tags(docs, self.model.layers[0], self.nlp)
        return self.encode(docs)

    def _settled(self, docs: list[Doc]) -> Settled:
        """Gather the tags that each token may take and, without `overwrite`, its given arc."""
        tags = np.concatenate(list(map(tag_scores, docs)))
        if self.overwrite:
            return Settled(tags, np.full(len(tags), -1), np.zeros(len(tags), bool))
        given = given_arcs(docs)
        return Settled(tags, given_labels(given.relations, docs, self.labels), given.heads >= 0)

    def _fill(self, trees: Trees, batch: Decoded, settled: Settled | None) -> None:
        """Label the arcs of one decoded batch, and write them to their tokens' rows of `trees`."""
        pieces, rows = batch.pieces, batch.pieces.rows
        starts = np.repeat(pieces.starts, pieces.lengths)
        heads = np.concatenate(batch.heads) + starts

        def label_logits(heads: np.ndarray) -> np.ndarray:
            logits = self.model.layers[2].predict((batch.vectors, heads))
            logits[:, self.labels.index(ROOT)] = -np.inf
            return logits

        if settled is None:
            labels = label_logits(heads).argmax(axis=1)
        else:
            own = Settled(*(column[rows] for column in settled))
            heads, labels, tags = joint_choice(self.cfg)(
                pieces, batch.arcs, heads, label_logits, own
            )
            trees.tags[rows] = np.where(tags == own.tags.argmax(axis=1), -1, tags)
        is_root = heads == np.arange(len(heads))
        trees.heads[rows] = rows[heads]
        trees.relations[rows] = np.where(is_root, self.labels.index(UNSPECIFIED), labels)
        if self.confidence:
            batch = batch._replace(heads=np.split(heads - starts, pieces.starts[1:]))
            trees.confidences[rows] = head_confidences(batch, self.cfg["temperature"])


def head_confidences(batch: Decoded, temperature: float) -> np.ndarray:
    """Return the chance of each word's chosen head, by a softmax at this temperature."""
    confidences = []
    for arcs, heads in zip(batch.arcs, batch.heads, strict=True):
        confidences.append(softmax(arcs, temperature)[np.arange(len(arcs)), heads])
    return np.concatenate(confidences)


def _join_pieces(heads: np.ndarray, pieces: Pieces) -> None:
    """Hang the later pieces of a sentence on the root of its first."""
    roots = pieces.rows[heads[pieces.rows] == pieces.rows]
    heads[roots] = roots[pieces.opens][np.cumsum(pieces.opens) - 1]


def _keep_arcs_across_pieces(heads: np.ndarray, pieces: Pieces, given: np.ndarray) -> None:
    """Mend the heads of each sentence that was parsed in pieces, so it has all given arcs."""
    for rows in np.split(pieces.rows, pieces.starts[pieces.opens][1:]):
        if len(rows) > LONGEST_PIECE and (given[rows] != UNKNOWN).any():
            is_found = heads[rows, None] == rows
            heads[rows] = rows[best_tree(constrain(is_found, given, rows))]


def _attach_spaces(heads: np.ndarray, starts: np.ndarray) -> None:
    """Hang each white-space token on the word before it, or else on its sentence's first word."""
    if (heads >= 0).all():
        return
    for sentence in np.split(np.arange(len(heads)), np.flatnonzero(starts)[1:]):
        words, spaces = sentence[heads[sentence] >= 0], sentence[heads[sentence] < 0]
        anchors = words if len(words) else spaces[:1]
        heads[spaces] = anchors[np.maximum(np.searchsorted(anchors, spaces) - 1, 0)]
