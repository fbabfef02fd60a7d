"""The features of `LexiconEmbed.v2`: a lexicon as a training token may fairly see it."""

from collections.abc import Iterator
from functools import cached_property
from itertools import compress, groupby
from typing import Any

import numpy as np
from scipy import sparse
from spacy.tokens import Doc
from thinc.api import Model, deserialize_attr, serialize_attr

from ..lexicon.lexicon import SEED, Lexicon, attribute_matrix
from ..lexicon.packing import lexicon_to_bytes
from ..lexicon.ranking import Ranked, Ranking
from ..lexicon.sharing import for_models, shared_lexicon
from ..tokens.delexicalised import given_features, is_delexicalised
from ..tokens.word_cache import WordCache
from ..tokens.words import form_keys, truecased_keys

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
        keys_of = truecased_keys if lexicon and lexicon.folds_marks else form_keys
        self._cache: WordCache[bytes] = WordCache(keys_of)
        self._training_cache: WordCache[bytes] = WordCache(keys_of)

    @property
    def width(self) -> int:
        return 2 * self._readings.shape[1]

    @cached_property
    def saved(self) -> bytes:
        """Kept, since training saves the model many times."""
        return b"" if self.lexicon is None else lexicon_to_bytes(for_models(self.lexicon))

    def __call__(self, docs: list[Doc], is_train: bool = False) -> np.ndarray:
        return np.concatenate(
            [
                np.concatenate(list(map(given_features, run)))
                if are_given
                else self._look_up(list(run), is_train)
                for are_given, run in groupby(docs, is_delexicalised)
            ]
        )

    def _look_up(self, docs: list[Doc], is_train: bool) -> np.ndarray:
        cache = self._training_cache if is_train else self._cache
        rows = b"".join(cache.look_up(docs, lambda words: self._encode(words, is_train)))
        return np.frombuffer(rows, np.int8).reshape(-1, self.width) / np.float32(_STEPS)

    @cached_property
    def _readings(self) -> np.ndarray:
        """Readings by attributes, with a last column that every reading has."""
        assert self.lexicon is not None
        matrix = attribute_matrix(self.lexicon.inventory, self.lexicon.attribute_names)
        return _STEPS * np.pad(matrix, ((0, 0), (0, 1)), constant_values=1)

    def _encode(self, words: list[str], is_train: bool) -> Iterator[bytes]:
        """A byte a feature keeps the cache small and makes a batch one join."""
        lexicon = self.lexicon
        assert lexicon is not None
        rows = lexicon.rows_of(words)
        has_entry = (rows >= 0) & ((lexicon.sources[rows] == SEED) | (lexicon.scores is None))
        entries = [self._entry(row, is_train) for row in rows[has_entry].tolist()]
        entry, scores = np.zeros((2, len(words), self._readings.shape[1]), np.int8)
        entry[has_entry] = self._attributes(Ranking.from_rows(entries))
        if lexicon.scores:
            # A seed word's are out-of-fold.
            scores[rows >= 0] = self._attributes(lexicon.scores.take(rows[rows >= 0]))
            guesses = list(map(lexicon.guess, compress(words, rows < 0)))
            scores[rows < 0] = self._attributes(Ranking.from_rows(guesses))
        return map(bytes, np.hstack([entry, scores]))

    def _entry(self, row: int, is_train: bool) -> Ranked:
        """Each reading's share of the word's annotated uses, shrunk where those are few."""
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
        cells = words.weights.astype(float), words.ids, words.offsets
        shares = sparse.csr_array(cells, shape=(len(words), len(self._readings))) @ self._readings
        return np.minimum(shares + 0.5, _STEPS).astype(np.int8)


@serialize_attr.register(EntryFeatures)
def _save(_: Any, features: EntryFeatures, name: str, model: Model) -> bytes:
    return features.saved


@deserialize_attr.register(EntryFeatures)
def _load(_: Any, data: bytes, name: str, model: Model) -> EntryFeatures:
    # `init_tok2vec` loads weights over a layer that has read its lexicon, and must not undo that.
    return EntryFeatures(shared_lexicon(data)) if data else model.attrs[name]
