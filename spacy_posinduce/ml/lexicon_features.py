"""The features of `LexiconEmbed.v1`: a token's lexicon entry as a vector."""

from functools import partial, reduce
from operator import or_
from typing import Any

import numpy as np
from spacy.tokens import Doc
from thinc.api import Model, deserialize_attr, serialize_attr

from ..formats.seeds.entries import SOURCES
from ..lexicon.lexicon import Lexicon, attribute_matrix
from ..lexicon.packing import lexicon_from_native, lexicon_to_bytes
from ..tokens.word_cache import WordCache

_SOURCE_FLAGS = list(map(bytes, 255 * np.eye(len(SOURCES), dtype=np.uint8)))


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


@serialize_attr.register(LexiconFeatures)
def _save(_: Any, features: LexiconFeatures, name: str, model: Model) -> bytes:
    """Serialize the features' lexicon when thinc saves the model."""
    lexicon = features.lexicon
    return b"" if lexicon is None else lexicon_to_bytes(lexicon, with_evidence=False)


@deserialize_attr.register(LexiconFeatures)
def _load(_: Any, data: bytes, name: str, model: Model) -> LexiconFeatures:
    """Rebuild the features from a saved lexicon, or keep the model's own if none was saved."""
    return LexiconFeatures(lexicon_from_native(data)) if data else model.attrs[name]
