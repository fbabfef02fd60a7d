"""A per-word cache whose size does not grow with the text."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, Generic, TypeVar

import numpy as np
from spacy.tokens import Doc

from ..util.caches import BoundedCache
from .words import form_keys, texts_of

T = TypeVar("T")


class WordCache(Generic[T]):
    """Caches a value for each word, under the hash that `keys_of(*docs)` gives its token."""

    def __init__(self, keys_of: Callable[..., np.ndarray] = form_keys) -> None:
        self._keys_of = keys_of
        self._values: BoundedCache[int, T] = BoundedCache()

    def __len__(self) -> int:
        return len(self._values)

    def __reduce__(self) -> tuple[Any, ...]:
        # Cached values may depend on one process's string store, so a copy starts empty.
        return WordCache, (self._keys_of,)

    def look_up(self, docs: Sequence[Doc], compute: Callable[[list[str]], Iterable[T]]) -> list[T]:
        """Return a value for each token of the Docs, calling `compute` once on the new words."""
        keys = self._keys_of(*docs).tolist()
        return self._values.get_many(keys, lambda new: compute(texts_of(new, docs)))
