"""The component `posinduce_tagger`."""

from collections import Counter
from collections.abc import Callable, Iterable
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import srsly
from spacy.attrs import MORPH, POS, TAG
from spacy.language import Language
from spacy.parts_of_speech import IDS as POS_IDS
from spacy.pipeline import TrainablePipe
from spacy.tokens import Doc, MorphAnalysis
from spacy.training import Example, validate_get_examples
from spacy.vocab import Vocab
from thinc.api import Model

from ..doc.delexicalised import is_delexicalised
from ..doc.words import is_word, split_by_doc
from ..files.atomic import write_bytes
from ..formats import notation
from ..lexicon.lexicon import Lexicon, attribute_matrix
from ..lexicon.packing import lexicon_from_native
from ..ml.losses import cross_entropy, partial_cross_entropy
from ..util.errors import InputError
from ..util.parallel import slices
from .gold import gold_places
from .layers import embedded_lexicon
from .lexicon_prior import LexiconPrior, lexicon_weight, match_labels, mix, seed_readings
from .readings import reading_from_keys
from .scoring import score_tags

_TOKENS_A_BATCH = 2000
_SAMPLE_DOCS = 10
_LEXICON = "lexicon"


class ReadingTagger(TrainablePipe):
    """Sets POS, tag and morph together, as one of the readings that training or the seed had.

    Where the pipeline has a lexicon layer, that lexicon has a say in each choice.
    """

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
        self.prior: LexiconPrior | None = None

    @property
    def attributes(self) -> list[str]:
        return sorted({name for label in self.labels for name in notation.parse(label)})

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
        seen = Counter(_reading(token) for eg in get_examples() for token in eg.reference)
        del seen[""]
        labels = sorted(set(map(notation.standard, seen if labels is None else labels)) - {""})
        sample = [eg.predicted for eg in islice(get_examples(), _SAMPLE_DOCS)]
        # An encoder of the tagger's own reads its lexicon now. A shared one has done so.
        self.model.layers[0].initialize(X=sample)
        lexicon = embedded_lexicon(nlp) if nlp else None
        self.cfg["labels"] = sorted(labels + _lacking_readings(lexicon, labels))
        if not self.labels:
            raise InputError(f"'{self.name}' found no POS, tag or morph in the training data")
        self.cfg["lexicon_weight"] = lexicon_weight(seen.total()) if lexicon else 0.0
        self.prior = LexiconPrior(lexicon, self.labels) if lexicon else None
        self.model.initialize(X=sample, Y=attribute_matrix(self.cfg["labels"], self.attributes))

    def predict(self, docs: Iterable[Doc]) -> list[np.ndarray]:
        """Each token's place among the labels."""
        docs = list(docs)
        best = np.zeros(sum(map(len, docs)), np.int64)
        if len(best):
            tok2vec, scorer = self.model.layers
            vectors = np.concatenate(tok2vec.predict(docs))
            chances = self.prior.chances(docs) if self.prior else None
            for part in slices(len(best), _TOKENS_A_BATCH):
                logits = scorer.predict(vectors[part])
                if chances is not None:
                    logits = mix(logits, chances[part], self.cfg["lexicon_weight"])
                best[part] = logits.argmax(axis=1)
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
        examples = list(examples)
        places = {label: i for i, label in enumerate(self.cfg["labels"])}
        gold = np.concatenate([_gold_labels(example, places) for example in examples])
        loss, gradient = cross_entropy(logits, gold, self.label_smoothing)
        if not any(is_delexicalised(example.predicted) for example in examples):
            return loss, gradient
        # Another language's features are not this one's, so only its parts of speech are taught.
        wanted = [tag for example in examples for tag in _support_tags(example)]
        offered = [notation.current_pos(notation.word_class(label)) for label in self.labels]
        support_loss, support_gradient = partial_cross_entropy(
            logits, np.equal.outer(wanted, offered)
        )
        return loss + support_loss, gradient + support_gradient

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        parts = srsly.msgpack_loads(super().to_bytes(exclude=exclude))
        return srsly.msgpack_dumps(parts | {_LEXICON: self.prior.saved} if self.prior else parts)

    def from_bytes(self, bytes_data: bytes, *, exclude: Iterable[str] = ()) -> "ReadingTagger":
        self.cfg["lexicon_weight"] = 0.0  # as in pipelines saved before there was one
        super().from_bytes(bytes_data, exclude=exclude)
        return self._load_prior(srsly.msgpack_loads(bytes_data).get(_LEXICON, b""))

    def to_disk(self, path: str | PathLike[str], *, exclude: Iterable[str] = ()) -> None:
        super().to_disk(path, exclude=exclude)
        if self.prior:
            write_bytes(Path(path, _LEXICON), self.prior.saved)

    def from_disk(
        self, path: str | PathLike[str], *, exclude: Iterable[str] = ()
    ) -> "ReadingTagger":
        self.cfg["lexicon_weight"] = 0.0
        super().from_disk(path, exclude=exclude)
        return self._load_prior(Path(path, _LEXICON))

    def _load_prior(self, source: Path | bytes) -> "ReadingTagger":
        has_prior = self.cfg["lexicon_weight"] > 0
        self.prior = LexiconPrior(lexicon_from_native(source), self.labels) if has_prior else None
        return self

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


def _lacking_readings(lexicon: Lexicon | None, labels: list[str]) -> list[str]:
    """The seed's readings that no label covers, such as those that only a sheet has."""
    readings = seed_readings(lexicon) if lexicon else []
    return [
        r for r, found in zip(readings, match_labels(readings, labels), strict=True) if not found
    ]


def _gold_labels(example: Example, places: dict[str, int]) -> np.ndarray:
    """Each predicted token's place among the labels, or -1."""
    reference = example.reference
    if is_delexicalised(example.predicted):
        return np.full(len(example.predicted), -1)
    annotations = reference.to_array([POS, TAG, MORPH]).tolist()
    readings = [reading_from_keys(reference.vocab, *keys) for keys in annotations]
    ids = np.array([*(places.get(reading, -1) for reading in readings), -1])
    return np.where(is_word(example.predicted), ids[gold_places(example)], -1)


def _support_tags(example: Example) -> list[str]:
    if is_delexicalised(example.predicted):
        return [token.pos_ for token in example.reference]
    return ["none"] * len(example.predicted)


def _reading(token: Any) -> str:
    if token.is_space:
        return ""
    return reading_from_keys(token.vocab, token.pos, token.tag, token.morph.key)


def _columns(reading: str) -> tuple[str, str, str]:
    pos, tag = ("".join(notation.values(reading, name)) for name in ("POS", "TAG"))
    features = (a for a in notation.parse(reading) if notation.feature_of(a) not in ("POS", "TAG"))
    return pos, notation.unescape_tag(tag), notation.render(features)
