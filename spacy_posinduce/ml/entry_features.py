"""A token's lexicon entry as a vector: the features of `LexiconEmbed.v2` and `.v1`."""

from collections.abc import Iterable, Iterator
from functools import cached_property, partial, reduce
from itertools import compress, groupby
from operator import or_
from typing import Any

import numpy as np
from scipy import sparse
from spacy.tokens import Doc
from thinc.api import deserialize_attr, serialize_attr

from ..formats.seeds.entries import SOURCES
from ..lexicon.lexicon import SEED, Lexicon, attribute_matrix
from ..lexicon.packing import lexicon_to_bytes
from ..lexicon.ranking import Ranked, Ranking
from ..lexicon.sharing import for_models, shared_lexicon
from ..tokens.delexicalised import given_features, is_delexicalised
from ..tokens.told import told_tags
from ..tokens.word_cache import WordCache
from ..tokens.words import form_keys, split_by_doc, truecased_keys
from .told_features import ToldFeatures

# An entry with no counts weighs as much as this many annotated uses.
_UNCOUNTED_USES = 2
_STEPS = 127  # a feature is stored as an integer from 0 to this
_SOURCE_FLAGS = list(map(bytes, 255 * np.eye(len(SOURCES), dtype=np.uint8)))


class EntryFeatures:
    """Turns tokens into vectors of their word's attributes, as a lexicon gives them.

    The first half of a vector is from the word's entry, and the second from the propagator's scores
    for it. Saved weights depend on this layout, so changing it takes a new version of the layer.
    """

    def __init__(self, lexicon: Lexicon | None = None) -> None:
        self.lexicon = lexicon
        # An older lexicon does not fold marks, and its model needs the keys it was trained on.
        keys_of = truecased_keys if lexicon and lexicon.folds_marks else form_keys
        self._cache: WordCache[bytes] = WordCache(keys_of)
        self._training_cache: WordCache[bytes] = WordCache(keys_of)

    @property
    def width(self) -> int:
        return 2 * self._readings.shape[1]

    @cached_property
    def saved(self) -> bytes:
        """The lexicon as bytes. It is cached because training saves the model many times."""
        return b"" if self.lexicon is None else lexicon_to_bytes(for_models(self.lexicon))

    def __call__(self, docs: list[Doc], is_train: bool = False) -> np.ndarray:
        """Return tokens by features, from 0 to 1. A delexicalised Doc brings its own features."""
        parts: list[np.ndarray] = []
        for are_given, group in groupby(docs, is_delexicalised):
            run = list(group)
            parts += map(given_features, run) if are_given else [self._look_up(run, is_train)]
        return np.concatenate(parts)

    def _look_up(self, docs: list[Doc], is_train: bool) -> np.ndarray:
        """Return tokens by features, encoding only the words that are not yet in the cache."""
        cache = self._training_cache if is_train else self._cache
        rows = self._decode(cache.look_up(docs, lambda words: self._encode(words, is_train)))
        for doc, own in zip(docs, split_by_doc(rows, docs), strict=True):
            if (tags := told_tags(doc)) is not None:
                self._told.write(own, tags, doc.vocab.strings, self._of_words)
        return rows

    def _of_words(self, words: list[str]) -> np.ndarray:
        return self._decode(self._encode(words, is_train=False))

    def _decode(self, rows: Iterable[bytes]) -> np.ndarray:
        """Join words' encoded features into an array of words by features, from 0 to 1."""
        return np.frombuffer(b"".join(rows), np.int8).reshape(-1, self.width) / np.float32(_STEPS)

    @cached_property
    def _told(self) -> ToldFeatures:
        assert self.lexicon is not None
        return ToldFeatures(self.lexicon.attribute_names)

    @cached_property
    def _readings(self) -> np.ndarray:
        """A matrix of readings by attributes, with a last column that every reading has."""
        assert self.lexicon is not None
        matrix = attribute_matrix(self.lexicon.inventory, self.lexicon.attribute_names)
        return _STEPS * np.pad(matrix, ((0, 0), (0, 1)), constant_values=1)

    def _encode(self, words: list[str], is_train: bool) -> Iterator[bytes]:
        """Encode each word's features, one byte each.

        Bytes keep the cache small, and a batch is built with a single join.
        """
        lexicon = self.lexicon
        assert lexicon is not None
        rows = lexicon.rows_of(words)
        has_entry = (rows >= 0) & ((lexicon.sources[rows] == SEED) | (lexicon.scores is None))
        entries = [self._entry(row, is_train) for row in rows[has_entry].tolist()]
        entry, scores = np.zeros((2, len(words), self._readings.shape[1]), np.int8)
        entry[has_entry] = self._attributes(Ranking.from_rows(entries))
        if lexicon.scores:
            # A seed word's scores were made without its own label.
            scores[rows >= 0] = self._attributes(lexicon.scores.take(rows[rows >= 0]))
            guesses = list(map(lexicon.guess, compress(words, rows < 0)))
            scores[rows < 0] = self._attributes(Ranking.from_rows(guesses))
        return map(bytes, np.hstack([entry, scores]))

    def _entry(self, row: int, is_train: bool) -> Ranked:
        """Return each reading of the word in `row` with its share of the word's annotated uses.

        The shares sum to less than one where the uses are few.
        """
        lexicon = self.lexicon
        assert lexicon is not None
        listed = lexicon.listed[row]
        uses = lexicon.counts[lexicon.listed.offsets[row] :][: len(listed)].tolist()
        if not all(uses):
            return [(i, p * _UNCOUNTED_USES / (_UNCOUNTED_USES + 1)) for i, p in listed]
        if is_train:
            # One of these uses may be the token itself, and the layer cannot know which.
            uses = [n - 1 for n in uses]
        return [(i, n / (sum(uses) + 1)) for (i, _), n in zip(listed, uses, strict=True)]

    def _attributes(self, words: Ranking) -> np.ndarray:
        """Sum each word's reading weights by attribute, as integers from 0 to `_STEPS`."""
        cells = words.weights.astype(float), words.ids, words.offsets
        shares = sparse.csr_array(cells, shape=(len(words), len(self._readings))) @ self._readings
        return np.minimum(shares + 0.5, _STEPS).astype(np.int8)


class LexiconFeatures:
    """Turns tokens into vectors: the attributes listed, how likely each is, and their source.

    Saved weights depend on this layout, so changing it takes a new version of the layer.
    """

    def __init__(self, lexicon: Lexicon | None = None) -> None:
        self.lexicon = lexicon
        self._cache: WordCache[bytes] = WordCache()
        if lexicon is not None:
            self._readings = 255 * attribute_matrix(lexicon.inventory, lexicon.attribute_names)
            # As integers, rows join far faster than as small arrays.
            self._masks = [int.from_bytes(row, "big") for row in self._readings.astype(np.uint8)]

    @property
    def width(self) -> int:
        return 2 * self._readings.shape[1] + len(SOURCES)

    @property
    def saved(self) -> bytes:
        return b"" if self.lexicon is None else lexicon_to_bytes(self.lexicon, with_evidence=False)

    def __call__(self, docs: list[Doc]) -> np.ndarray:
        """Return tokens by features, from 0 to 1."""
        rows = b"".join(self._cache.look_up(docs, partial(map, self._encode)))
        return np.frombuffer(rows, dtype=np.uint8).reshape(-1, self.width) / np.float32(255)

    def _encode(self, word: str) -> bytes:
        """Encode a word's features, one byte each, or zeros if the lexicon has no match for it.

        Bytes keep the cache small, and a batch is built with a single join.
        """
        assert self.lexicon is not None
        match = self.lexicon.match(word)
        if match is None:
            return bytes(self.width)
        listed = reduce(or_, [self._masks[i] for i, _ in match.readings])
        readings, confidences = zip(*match.scores, strict=True)
        likely = np.minimum(np.dot(confidences, self._readings.take(readings, axis=0)) + 0.5, 255)
        flags = _SOURCE_FLAGS[match.source]
        return listed.to_bytes(len(likely), "big") + likely.astype(np.uint8).tobytes() + flags


@serialize_attr.register(EntryFeatures)
@serialize_attr.register(LexiconFeatures)
def _save(features: Any, *_: Any) -> bytes:
    """Return the features' lexicon as bytes, for thinc to save with the model."""
    return features.saved


@deserialize_attr.register(EntryFeatures)
@deserialize_attr.register(LexiconFeatures)
def _load(present: Any, data: bytes, *_: Any) -> Any:
    """Rebuild features from a saved lexicon, or keep the present ones if none was saved."""
    # `init_tok2vec` loads weights over a layer that has read its lexicon, and must not undo that.
    return type(present)(shared_lexicon(data)) if data else present
