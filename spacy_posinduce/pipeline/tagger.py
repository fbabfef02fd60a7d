"""The component `posinduce_tagger`."""

from collections.abc import Callable, Iterable
from itertools import islice
from typing import Any

import numpy as np
from spacy.attrs import MORPH, POS, TAG
from spacy.language import Language
from spacy.parts_of_speech import IDS as POS_IDS
from spacy.pipeline import TrainablePipe
from spacy.tokens import Doc, MorphAnalysis
from spacy.training import Example, validate_get_examples
from spacy.vocab import Vocab
from thinc.api import Model

from ..doc.words import is_word, split_by_doc
from ..formats import notation
from ..lexicon.lexicon import attribute_matrix
from ..ml.losses import cross_entropy
from ..util.errors import InputError
from ..util.parallel import slices
from .gold import gold_places
from .readings import reading_from_keys
from .scoring import score_tags

_TOKENS_A_BATCH = 2000
_SAMPLE_DOCS = 10


class ReadingTagger(TrainablePipe):
    """Sets POS, tag and morph together, from the whole readings that training had."""

    def __init__(
        self,
        vocab: Vocab,
        model: Model,
        name: str = "posinduce_tagger",
        *,
        overwrite: bool = True,
        label_smoothing: float = 0.0,
    ) -> None:
        self.vocab, self.model, self.name = vocab, model, name
        self.overwrite, self.label_smoothing = overwrite, label_smoothing
        self.cfg: dict[str, Any] = {"labels": []}
        self.scorer = score_tags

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
        validate_get_examples(get_examples, "ReadingTagger.initialize")
        if labels is None:
            labels = {_reading(token) for eg in get_examples() for token in eg.reference}
        self.cfg["labels"] = sorted(set(map(notation.standard, labels)) - {""})
        if not self.labels:
            raise InputError(f"'{self.name}' found no POS, tag or morph in the training data")
        attributes = sorted({name for label in self.labels for name in notation.parse(label)})
        sample = [eg.predicted for eg in islice(get_examples(), _SAMPLE_DOCS)]
        self.model.initialize(X=sample, Y=attribute_matrix(self.cfg["labels"], attributes))

    def predict(self, docs: Iterable[Doc]) -> list[np.ndarray]:
        """Each token's place among the labels."""
        docs = list(docs)
        best = np.zeros(sum(map(len, docs)), np.int64)
        if len(best):
            tok2vec, scorer = self.model.layers
            vectors = np.concatenate(tok2vec.predict(docs))
            for part in slices(len(best), _TOKENS_A_BATCH):
                best[part] = scorer.predict(vectors[part]).argmax(axis=1)
        return split_by_doc(best, docs)

    def set_annotations(self, docs: Iterable[Doc], best: list[np.ndarray]) -> None:
        # Made for each batch, since a Doc's vocabulary or memory zone may not be the last one's.
        ready: dict[tuple[int, int], tuple[int, int, MorphAnalysis]] = {}
        for doc, ids in zip(docs, best, strict=True):
            for token, i in zip(doc, np.where(is_word(doc), ids, -1).tolist(), strict=True):
                if (key := (id(doc.vocab), i)) not in ready:
                    ready[key] = self._annotation(doc.vocab, i)
                self._set(token, *ready[key])

    def get_loss(self, examples: Iterable[Example], logits: np.ndarray) -> tuple[float, np.ndarray]:
        places = {label: i for i, label in enumerate(self.cfg["labels"])}
        gold = []
        for example in examples:
            reference = example.reference
            annotations = map(tuple, reference.to_array([POS, TAG, MORPH]).tolist())
            readings = [reading_from_keys(reference.vocab, *keys) for keys in annotations]
            ids = np.array([*(places.get(reading, -1) for reading in readings), -1])
            gold.append(np.where(is_word(example.predicted), ids[gold_places(example)], -1))
        return cross_entropy(logits, np.concatenate(gold), self.label_smoothing)

    def _annotation(self, vocab: Vocab, label: int) -> tuple[int, int, MorphAnalysis]:
        """Label -1 is white space."""
        pos, tag, morph = ("SPACE", "", "") if label < 0 else _columns(self.cfg["labels"][label])
        return int(POS_IDS[pos]), vocab.strings.add(tag), MorphAnalysis(vocab, morph)

    def _set(self, token: Any, pos: int, tag: int, morph: MorphAnalysis) -> None:
        if pos and (self.overwrite or not token.pos):
            token.pos = pos
        if tag and (self.overwrite or not token.tag):
            token.tag = tag
        if self.overwrite or not token.has_morph():
            token.morph = morph


def _reading(token: Any) -> str:
    if token.is_space:
        return ""
    return reading_from_keys(token.vocab, token.pos, token.tag, token.morph.key)


def _columns(reading: str) -> tuple[str, str, str]:
    pos, tag = ("".join(notation.values(reading, name)) for name in ("POS", "TAG"))
    features = (a for a in notation.parse(reading) if notation.feature_of(a) not in ("POS", "TAG"))
    return pos, notation.unescape_tag(tag), notation.render(features)
