"""The component `posinduce_tagger`."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import srsly
from spacy.attrs import MORPH, POS, TAG
from spacy.errors import Errors
from spacy.language import Language
from spacy.parts_of_speech import IDS as POS_IDS
from spacy.pipeline import TrainablePipe
from spacy.tokens import Doc, MorphAnalysis
from spacy.training import Example, validate_get_examples
from spacy.vocab import Vocab
from thinc.api import Model

from ..files.atomic import write_bytes
from ..formats import notation
from ..lexicon.lexicon import attribute_matrix
from ..lexicon.sharing import shared_lexicon
from ..ml.mending import best_by_group
from ..ml.ud_rules import TAGS
from ..tokens.told import tags_of
from ..tokens.words import columns, is_word, split_by_doc
from ..util.errors import InputError
from ..util.matrices import softmax
from ..util.parallel import slices
from .extensions import POS_CONFIDENCE, set_confidences
from .gloss_prior import GlossPrior, Weights
from .gold_readings import choose_labels, count_readings, reading_loss, unknown_readings
from .labels import Labels
from .layers import embedded_lexicon
from .lexicon_prior import LexiconPrior, asserted_readings, fits_a_token, lexicon_weight, mix
from .readings import split_reading
from .scoring import score_tags
from .tag_choices import hand_on
from .trainable import Trainable

_TOKENS_A_BATCH = 2000
_SAMPLE_DOCS = 10
_LEXICON = "lexicon"
# What a pipeline that was saved before it had these settings goes by.
_DEFAULT_CFG = {"lexicon_weight": 0.0, "temperature": 1.0, "gloss_weights": {}}


class Tags(NamedTuple):
    """The tagger's prediction for some Docs, with a value for each token."""

    labels: np.ndarray
    confidences: np.ndarray  # of the part of speech; empty unless asked for
    best_logits: np.ndarray  # for each of UD's parts of speech, the logit of its best label
    best_labels: np.ndarray  # and that label


class ReadingTagger(Trainable, TrainablePipe):
    """Sets POS, tag and morph together, as one of the readings that training or the lexicon had.

    Where the pipeline has a lexicon layer, that lexicon has a say in each choice.

    overwrite: replace existing annotation; otherwise the reading is one that agrees with it.
    confidence: set `token._.pos_confidence`.
    """

    def __init__(
        self,
        vocab: Vocab,
        model: Model,
        name: str = "posinduce_tagger",
        *,
        overwrite: bool = True,
        label_smoothing: float = 0.0,
        confidence: bool = False,
    ) -> None:
        self.vocab, self.model, self.name = vocab, model, name
        self.overwrite, self.confidence = overwrite, confidence
        self.label_smoothing = label_smoothing
        self.cfg: dict[str, Any] = {"labels": [], **_DEFAULT_CFG}
        self.scorer = score_tags
        self.prior: LexiconPrior | None = None
        self._gloss_prior: GlossPrior | None = None
        self._labels = Labels([])

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(self.cfg["labels"])

    label_data = labels

    @property
    def attributes(self) -> list[str]:
        """Every `Feature=Value` that some label has, sorted."""
        return sorted({name for label in self.labels for name in notation.parse(label)})

    def add_label(self, label: str) -> int:
        """Add a reading such as `POS=NOUN|Number=Dual`, and return 1, or 0 if it is there.

        The network does not prefer it for any word until it is learnt.
        """
        if not isinstance(label, str):
            raise ValueError(Errors.E187)
        if not fits_a_token(label := notation.standard(label)):
            raise InputError(f"{label!r} cannot be a label, which needs one UD POS or one TAG")
        if label in self.labels:
            return 0
        attributes, self.cfg["labels"] = self.attributes, [*self.labels, label]
        if self._is_initialized():
            scorer = self.model.layers[1]
            readings = attribute_matrix(self.cfg["labels"], self.attributes)
            self._map_outputs(_with_new_term(readings, np.isin(self.attributes, attributes)))
            scorer.attrs["readings"] = readings
            self._loaded(self.prior.saved if self.prior else b"")
        return 1

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        labels: Any = None,
    ) -> None:
        """Choose labels from the examples and the pipeline's lexicon, and initialize the model."""
        validate_get_examples(get_examples, "ReadingTagger.initialize")
        sample = [eg.predicted for eg in islice(get_examples(), _SAMPLE_DOCS)]
        # An encoder of the tagger's own reads its lexicon now. A shared one has done so.
        self.model.layers[0].initialize(X=sample)
        lexicon, seen = embedded_lexicon(nlp) if nlp else None, count_readings(get_examples())
        chosen = choose_labels(seen, labels, asserted_readings(lexicon) if lexicon else [])
        self.cfg["labels"] = sorted({*chosen, *(() if self._is_initialized() else self.labels)})
        if not self.labels:
            raise InputError(f"'{self.name}' found no POS, tag or morph in the training data")
        self._labels = Labels(self.labels)
        self.cfg["lexicon_weight"] = lexicon_weight(seen.total()) if lexicon else 0.0
        self.prior = LexiconPrior(lexicon, self._labels) if lexicon else None
        self.use_glosses({})
        self.model.initialize(X=sample, Y=attribute_matrix(self.cfg["labels"], self.attributes))

    def use_glosses(self, weights: Weights) -> None:
        """Go by the tokens' glosses too, with these weights for what they show."""
        self.cfg["gloss_weights"] = weights
        self._gloss_prior = GlossPrior(weights, self.labels, self.attributes) if weights else None

    def predict(self, docs: Iterable[Doc]) -> Tags:
        """Choose the best label for each token of the Docs, without changing them."""
        by_pos = np.zeros((0, len(TAGS)), np.float32), np.zeros((0, len(TAGS)), int)
        parts = [Tags(np.zeros(0, int), np.zeros(0), *by_pos)]
        for logits in self.logits(list(docs)):
            confidences = np.zeros(0)
            if self.confidence:
                confidences = self.pos_confidences(logits, self.cfg["temperature"])
            by_pos = best_by_group(logits, self._labels.outer_tags, len(TAGS))
            parts.append(Tags(logits.argmax(axis=1), confidences, *by_pos))
        return Tags(*map(np.concatenate, zip(*parts, strict=True)))

    def logits(self, docs: list[Doc]) -> Iterator[np.ndarray]:
        """Yield the logits, tokens by labels, for a batch of the Docs' tokens at a time.

        The lexicon's chances and what any glosses show are mixed in. Without `overwrite`, labels
        that disagree with a token's annotation get minus infinity.
        """
        if not self._is_initialized():
            raise ValueError(Errors.E109.format(name=self.name))
        if not any(map(len, docs)):
            return
        scorer, vectors = self.model.layers[1], self.encode(docs)
        chances = self.prior.chances(docs) if self.prior else None
        clues = self._gloss_prior.clues(docs) if self._gloss_prior else None
        allowed = {} if self.overwrite else self._allowed(docs)
        for part in slices(len(vectors), _TOKENS_A_BATCH):
            logits = scorer.predict(vectors[part])
            if chances is not None:
                logits = mix(logits, chances[part], self.cfg["lexicon_weight"])
            if self._gloss_prior and clues is not None:
                logits = logits + self._gloss_prior.terms(clues[part])
            for i in filter(allowed.__contains__, range(part.start, part.stop) if allowed else ()):
                row, kept = logits[i - part.start], logits[i - part.start, allowed[i]]
                row[:], row[allowed[i]] = -np.inf, kept
            yield logits

    def pos_confidences(self, logits: np.ndarray, temperature: float) -> np.ndarray:
        """Return for each token the total chance of the labels that share its best label's POS.

        Labels with no POS are grouped by their fine tag.
        """
        classes = self._labels.classes
        is_same = classes[logits.argmax(axis=1), None] == classes
        return (softmax(logits, temperature) * is_same).sum(axis=1).clip(max=1)

    def set_annotations(self, docs: Iterable[Doc], tags: Tags) -> None:
        """Write each label's POS, tag and morph to its token, and any confidences."""
        docs = list(docs)
        # Made for each batch, since a Doc's vocabulary or memory zone may not be the last one's.
        ready: dict[tuple[int, int], tuple[int, int, MorphAnalysis]] = {}
        labels = np.where(is_word(*docs), tags.labels, -1)
        by_doc = (split_by_doc(rows, docs) for rows in (labels, tags.best_logits, tags.best_labels))
        for doc, ids, best_logits, best_labels in zip(docs, *by_doc, strict=True):
            given = None if self.overwrite else tags_of(doc)
            for token, i in zip(doc, ids.tolist(), strict=True):
                if (key := (id(doc.vocab), i)) not in ready:
                    ready[key] = self._annotation(doc.vocab, i)
                self._set(token, *ready[key])
            hand_on(doc, best_logits, best_labels, self.cfg["labels"], given)
        if self.confidence:
            set_confidences(docs, POS_CONFIDENCE, tags.confidences.tolist())

    def get_loss(self, examples: Iterable[Example], logits: np.ndarray) -> tuple[float, np.ndarray]:
        examples = list(examples)
        if not self.skips_unknown_labels:
            self._refuse_unknown(unknown_readings(examples, self._labels))
        return reading_loss(logits, examples, self._labels, self.label_smoothing)

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        parts = srsly.msgpack_loads(super().to_bytes(exclude=exclude))
        return srsly.msgpack_dumps(parts | {_LEXICON: self.prior.saved} if self.prior else parts)

    def from_bytes(self, bytes_data: bytes, *, exclude: Iterable[str] = ()) -> "ReadingTagger":
        self.cfg |= _DEFAULT_CFG
        super().from_bytes(bytes_data, exclude=exclude)
        return self._loaded(srsly.msgpack_loads(bytes_data).get(_LEXICON, b""))

    def to_disk(self, path: str | PathLike[str], *, exclude: Iterable[str] = ()) -> None:
        super().to_disk(path, exclude=exclude)
        if self.prior:
            write_bytes(Path(path, _LEXICON), self.prior.saved)

    def from_disk(
        self, path: str | PathLike[str], *, exclude: Iterable[str] = ()
    ) -> "ReadingTagger":
        self.cfg |= _DEFAULT_CFG
        super().from_disk(path, exclude=exclude)
        return self._loaded(
            Path(path, _LEXICON).read_bytes() if self.cfg["lexicon_weight"] else b""
        )

    def _loaded(self, lexicon: bytes) -> "ReadingTagger":
        """Rebuild the index of labels and the lexicon's prior after loading, and return self."""
        self._labels, self.prior = Labels(self.labels), None
        if self.cfg["lexicon_weight"]:
            self.prior = LexiconPrior(shared_lexicon(lexicon), self._labels)
        self.use_glosses(self.cfg["gloss_weights"])
        return self

    def _allowed(self, docs: list[Doc]) -> dict[int, list[int]]:
        """Map the place of each token that has annotation to the labels that agree with it."""
        is_annotated = columns(docs, [POS, TAG, MORPH]).any(axis=0)
        tokens = [token for doc in docs for token in doc] if is_annotated.any() else []
        found = (
            (i, self._labels.agreeing(tokens[i].pos_, tokens[i].tag_, str(tokens[i].morph)))
            for i in np.flatnonzero(is_annotated).tolist()
        )
        return {i: labels for i, labels in found if labels}

    def _annotation(self, vocab: Vocab, label: int) -> tuple[int, int, MorphAnalysis]:
        """Convert a label to a Token's pos, tag and morph. Label -1 stands for white space."""
        pos, tag, morph = (
            ("SPACE", "", "") if label < 0 else split_reading(self.cfg["labels"][label])
        )
        return int(POS_IDS[pos]), vocab.strings.add(tag), MorphAnalysis(vocab, morph)

    def _set(self, token: Any, pos: int, tag: int, morph: MorphAnalysis) -> None:
        """Set the token's POS, tag and morph; without `overwrite`, only those that it lacks."""
        if not self.overwrite and token.pos and pos and token.pos != pos:
            return  # No label has the given part of speech, and another's features do not fit it.
        if pos and (self.overwrite or not token.pos):
            token.pos = pos
        if tag and (self.overwrite or not token.tag):
            token.tag = tag
        if self.overwrite or not token.has_morph():
            token.morph = morph


def _with_new_term(readings: np.ndarray, is_old: np.ndarray) -> np.ndarray:
    """Map a scorer's terms to those of one with a new last label, whose logit is the others' mean.

    `readings` is the new matrix of labels by attributes, of which some are `is_old`. A scorer has
    a term for each label and then for each attribute, and those of new attributes start at zero.
    """
    n = len(readings) - 1
    is_kept = np.concatenate([np.ones(n, bool), [False], is_old])
    old_to_new = np.eye(len(is_kept), dtype=np.float32)[is_kept]
    old_to_new[:n, n] = 1 / n
    old_to_new[n:, n] = (readings[:n].mean(axis=0) - readings[n])[is_old]
    return old_to_new
