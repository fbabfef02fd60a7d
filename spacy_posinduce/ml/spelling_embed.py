"""Embeddings of a word's spelling, shape and affixes.

A feature gets an embedding only once training has met it in two Docs. One that is met once would
only be memorised. Without it, a rare word looks in training as unseen words will later.
"""

import zlib
from array import array
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse
from spacy.tokens import Doc
from thinc.api import Model, NumpyOps, deserialize_attr, serialize_attr

from ..tokens.delexicalised import is_delexicalised
from ..tokens.word_cache import WordCache
from ..tokens.words import form_keys, split_by_doc, truecased_keys
from ..util.look_alikes import fold_marks
from ..util.matrices import dropout_mask
from ..util.spelling import fold_spelling, is_punctuation, shape
from .dense import param, random_weights

_BEGINNINGS = (1, 2, 3)
_ENDINGS = (1, 2, 3, 4)
_AFFIXES = [*(slice(n) for n in _BEGINNINGS), *(slice(-n, None) for n in _ENDINGS)]
_KINDS = [
    "word",
    "shape",
    *(f"beginning {n}" for n in _BEGINNINGS),
    *(f"ending {n}" for n in _ENDINGS),
]
# A feature's hash starts from that of its kind, so that the kinds do not collide.
_KIND_HASHES = [zlib.crc32(f"{kind} ".encode()) for kind in _KINDS]
_FEATURES_A_WORD = len(_KINDS)
_ROWS = "clues"  # the attribute's name in saved models
# Features that all but name the word are dropped more often, or the parser learns words by heart.
_IS_LEXICAL = np.array([True, False, *(n > 1 for n in _BEGINNINGS), *(n > 3 for n in _ENDINGS)])
_LEXICAL_DROPOUT = 2
# Features are hashed, into so many slots that few share one.
_SLOTS = 2**21
_INITIAL_SCALE = 0.05


class FeatureRows:
    """Maps each hashed feature, or slot, to its row of the embedding table. Row 0 means none."""

    def __init__(self, slots: np.ndarray | None = None) -> None:
        self.slots = np.zeros(0, "<i4") if slots is None else slots
        self.rows = np.zeros(_SLOTS, np.int32)
        self.rows[self.slots] = 1 + np.arange(len(self.slots))
        self._first_met_in: dict[int, int] = {}
        self._cache: WordCache[bytes] = WordCache()
        self._folded_cache: WordCache[bytes] = WordCache(truecased_keys)

    def __reduce__(self) -> tuple[Any, ...]:
        return FeatureRows, (self.slots,)

    def slots_of(self, docs: list[Doc], folds: bool) -> np.ndarray:
        """Return the slots that each token's features hash to, as tokens by features."""
        cache, fold = (self._folded_cache, fold_marks) if folds else (self._cache, str)
        rows = cache.look_up(docs, lambda words: map(_hash_features, map(fold, words)))
        return np.frombuffer(b"".join(rows), np.int32).reshape(-1, _FEATURES_A_WORD)

    def learn(self, doc: Doc, slots: np.ndarray, n_rows: int) -> None:
        """Give a row to each of the Doc's slots that another Doc has had, up to `n_rows`."""
        identity = zlib.crc32(form_keys(doc).tobytes())
        waiting = dict.fromkeys(slots[self.rows[slots] == 0].tolist())
        met = [s for s in waiting if self._first_met_in.setdefault(s, identity) != identity]
        if met := met[: n_rows - 1 - len(self.slots)]:
            self.rows[met] = 1 + len(self.slots) + np.arange(len(met))
            self.slots = np.append(self.slots, met).astype("<i4")


def spelling_embed(width: int, rows: int, folds: bool = False) -> Model:
    """Build a layer that sums the embeddings of each token's spelling, shape and affixes.

    With `folds`, look-alike marks count as one, and a sentence in capitals is read in lower case.
    """
    return Model(
        "spelling_embed",
        _forward,
        init=_initialize,
        dims={"nO": width, "nV": rows},
        params={"E": None},
        attrs={_ROWS: FeatureRows(), "dropout_rate": 0.0, "folds": folds},
        ops=NumpyOps(),
    )


def _hash_features(word: str) -> bytes:
    """Hash a word's letters, shape and affixes to slots, packed as 32-bit integers.

    Saved weights depend on these, so changing them takes a new version of the layer.
    """
    letters = fold_spelling(word)
    features = [letters, shape(word), *[letters[part] for part in _AFFIXES]]
    hashes = map(zlib.crc32, [text.encode(errors="replace") for text in features], _KIND_HASHES)
    return array("i", [value % _SLOTS for value in hashes]).tobytes()


def _initialize(model: Model, X: Any = None, Y: Any = None) -> None:
    """Forget the features learnt so far, and fill the embedding table with random weights."""
    model.attrs[_ROWS] = FeatureRows()
    model.set_param("E", random_weights(_INITIAL_SCALE, model.get_dim("nV"), model.get_dim("nO")))


def _forward(model: Model, docs: list[Doc], is_train: bool) -> tuple[list[np.ndarray], Callable]:
    """Sum each token's feature embeddings. In training, also learn new features and drop some."""
    features, table = model.attrs[_ROWS], param(model, "E")
    slots, shown = features.slots_of(docs, model.attrs["folds"]), _shown_features(docs)
    if is_train:
        parts = zip(docs, split_by_doc(slots, docs), split_by_doc(shown, docs), strict=True)
        for doc, own, is_shown in parts:
            features.learn(doc, own[is_shown], len(table))
    rows = (features.rows[slots] * shown).ravel()
    weights = (rows > 0).astype(table.dtype)
    if is_train:
        weights *= _feature_dropout(len(slots), model.attrs["dropout_rate"]).ravel()
    offsets = np.arange(0, len(rows) + 1, _FEATURES_A_WORD)
    chosen = sparse.csr_array((weights, rows, offsets), shape=(len(offsets) - 1, len(table)))

    def backprop(d_docs: list[np.ndarray]) -> list[Doc]:
        if not model.has_grad("E"):
            model.set_grad("E", np.zeros_like(table))  # type: ignore[arg-type]
        # A batch touches few rows, so the whole table's gradient is never built.
        used = np.unique(rows)
        model.get_grad("E")[used] += chosen[:, used].T @ np.concatenate(d_docs)  # type: ignore
        return []

    return split_by_doc(chosen @ table, docs), backprop


def _shown_features(docs: list[Doc]) -> np.ndarray:
    """Return a mask of the features that the layer may see, as tokens by features.

    A word of a delexicalised Doc shows only its shape, and its spelling if it is punctuation.
    """
    shown = np.ones((sum(map(len, docs)), _FEATURES_A_WORD), bool)
    for doc, own in zip(docs, split_by_doc(shown, docs), strict=True):
        if is_delexicalised(doc):
            own[:] = [kind == "shape" for kind in _KINDS]
            own[:, _KINDS.index("word")] = [is_punctuation(token.text) for token in doc]
    return shown


def take_spellings(source: Model, target: Model) -> None:
    """Copy the learnt features and their embeddings from `source` to `target`.

    The table's unused rows are set to zero, so features that are learnt later start there.
    """
    slots, table = source.attrs[_ROWS].slots, param(source, "E").copy()
    table[1 + len(slots) :] = 0
    target.attrs[_ROWS] = FeatureRows(slots)
    target.set_param("E", table)  # type: ignore[arg-type]


def _feature_dropout(n_tokens: int, rate: float) -> np.ndarray:
    """Draw a dropout mask of tokens by features, at a higher rate for those that name the word."""
    size = n_tokens, _FEATURES_A_WORD
    more_often = dropout_mask(size, min(_LEXICAL_DROPOUT * rate, (1 + rate) / 2))
    return np.where(_IS_LEXICAL, more_often, dropout_mask(size, rate))


@serialize_attr.register(FeatureRows)
def _save(_: Any, features: FeatureRows, name: str, model: Model) -> bytes:
    """Serialize the learnt slots, in the order of their rows, when thinc saves the model."""
    return features.slots.tobytes()


@deserialize_attr.register(FeatureRows)
def _load(_: Any, data: bytes, name: str, model: Model) -> FeatureRows:
    """Rebuild the map from slots to rows when thinc loads the model."""
    return FeatureRows(np.frombuffer(data, "<i4"))
