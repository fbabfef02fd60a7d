"""A per-word cache whose size does not grow with the text."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

import numpy as np
from spacy.tokens import Doc

from ..util.caches import BoundedCache
from .words import form_keys

T = TypeVar("T")


class WordCache(Generic[T]):
    """Values by the word's hash."""

    def __init__(self, keys_of: Callable[[Doc], np.ndarray] = form_keys) -> None:
        self._keys_of = keys_of
        self._values: BoundedCache[int, T] = BoundedCache()

    def __len__(self) -> int:
        return len(self._values)

    def __reduce__(self) -> tuple[Any, ...]:
        # Cached values may lean on one process's string store, so a copy starts empty.
        return WordCache, (self._keys_of,)

    def look_up(self, doc: Doc, compute: Callable[[str], T]) -> list[T]:
        keys = self._keys_of(doc).tolist()
        found = list(map(self._values.get, keys))
        for i, value in enumerate(found):
            if value is None:
                found[i] = self._values.get(keys[i])
                if found[i] is None:
                    found[i] = self._values.remember(keys[i], compute(doc.vocab.strings[keys[i]]))
        return found  # type: ignore[return-value]
