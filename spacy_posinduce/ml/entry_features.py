"""The features of `LexiconEmbed.v2`: a lexicon as a training token may fairly see it."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from spacy.tokens import Doc
from thinc.api import Model, deserialize_attr, serialize_attr

from ..doc.delexicalised import given_features, is_delexicalised
from ..doc.word_cache import WordCache
from ..doc.words import form_keys, unshouted_keys
from ..lexicon.lexicon import SEED, Lexicon, attribute_matrix
from ..lexicon.packing import lexicon_from_native, lexicon_to_bytes
from ..lexicon.ranking import Ranked

# An entry with no counts weighs as much as this many annotated uses.
_UNCOUNTED_USES = 2
_STEPS = 127


class EntryFeatures:
    """Per token: the attributes of its entry, and then those of the model's scores for it.

    Saved weights depend on this layout, so changing it takes a new version of the layer.
    """

    def __init__(self, lexicon: Lexicon | None = None) -> None:
        self.lexicon = lexicon
        # A model that was saved with an earlier lexicon goes on seeing what it was trained on.
        keys_of = unshouted_keys if lexicon and lexicon.folds_marks else form_keys
        self._cache: WordCache[bytes] = WordCache(keys_of)
        self._training_cache: WordCache[bytes] = WordCache(keys_of)

    @property
    def width(self) -> int:
        return 2 * self._readings.shape[1]

    @cached_property
    def saved(self) -> bytes:
        """Kept, since training saves the model many times."""
        if self.lexicon is None:
            return b""
        needed = replace(
            self.lexicon, transitions=None, evidence=None, lemmas=None, tokenization=None
        )
        return lexicon_to_bytes(needed)

    def __call__(self, docs: list[Doc], is_train: bool = False) -> np.ndarray:
        return np.concatenate(
            [
                given_features(doc) if is_delexicalised(doc) else self._look_up(doc, is_train)
                for doc in docs
            ]
        )

    def _look_up(self, doc: Doc, is_train: bool) -> np.ndarray:
        cache = self._training_cache if is_train else self._cache
        rows = b"".join(cache.look_up(doc, lambda word: self._encode(word, is_train)))
        return np.frombuffer(rows, np.int8).reshape(-1, self.width) / np.float32(_STEPS)

    @cached_property
    def _readings(self) -> np.ndarray:
        """Readings by attributes, with a last column that every reading has."""
        assert self.lexicon is not None
        matrix = attribute_matrix(self.lexicon.inventory, self.lexicon.attribute_names)
        return _STEPS * np.pad(matrix, ((0, 0), (0, 1)), constant_values=1)

    def _encode(self, word: str, is_train: bool) -> bytes:
        """A byte a feature keeps the cache small and makes a batch one join."""
        assert self.lexicon is not None
        row = self.lexicon.row_of(self.lexicon.usual_spelling(word))
        entry = [] if row is None else self._entry(row, is_train)
        return self._attributes(entry) + self._attributes(self._scores(word, row))

    def _entry(self, row: int, is_train: bool) -> Ranked:
        """Each reading's share of the word's annotated uses, shrunk where those are few."""
        lexicon = self.lexicon
        assert lexicon is not None
        if lexicon.sources[row] != SEED and lexicon.scores:
            return []
        listed = lexicon.listed[row]
        uses = lexicon.counts[lexicon.listed.offsets[row] :][: len(listed)].tolist()
        if not all(uses):
            return [(i, p * _UNCOUNTED_USES / (_UNCOUNTED_USES + 1)) for i, p in listed]
        if is_train:
            # One of these uses may be the token itself, and the layer cannot know which.
            uses = [n - 1 for n in uses]
        return [(i, n / (sum(uses) + 1)) for (i, _), n in zip(listed, uses, strict=True)]

    def _scores(self, word: str, row: int | None) -> Ranked:
        """A seed word's are out-of-fold."""
        assert self.lexicon is not None
        if row is not None:
            return self.lexicon.scores[row] if self.lexicon.scores else []
        guess = self.lexicon.match(word) if self.lexicon.scores else None
        return guess.scores if guess else []

    def _attributes(self, readings: Ranked) -> bytes:
        if not readings:
            return bytes(self._readings.shape[1])
        ids, weights = zip(*readings, strict=True)
        shares = np.dot(weights, self._readings.take(ids, axis=0))
        return np.minimum(shares + 0.5, _STEPS).astype(np.int8).tobytes()


@serialize_attr.register(EntryFeatures)
def _save(_: Any, features: EntryFeatures, name: str, model: Model) -> bytes:
    return features.saved


@deserialize_attr.register(EntryFeatures)
def _load(_: Any, data: bytes, name: str, model: Model) -> EntryFeatures:
    # `init_tok2vec` loads weights over a layer that has read its lexicon, and must not undo that.
    return EntryFeatures(lexicon_from_native(data)) if data else model.attrs[name]
