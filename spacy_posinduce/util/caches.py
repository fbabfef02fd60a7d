"""A cache whose size does not grow with the text."""

from collections.abc import Callable
from typing import TypeVar

K = TypeVar("K")
V = TypeVar("V")

MOST_ENTRIES = 100_000


class BoundedCache(dict[K, V]):
    """When full it starts afresh. Common words are soon back, and a hit is as quick as a dict's."""

    def make_room(self) -> None:
        if len(self) >= MOST_ENTRIES:
            self.clear()

    def remember(self, key: K, value: V) -> V:
        self.make_room()
        self[key] = value
        return value


class Memo(BoundedCache[K, V]):
    """Works out a value when its key is first asked for."""

    def __init__(self, compute: Callable[[K], V]) -> None:
        self._compute = compute

    def __missing__(self, key: K) -> V:
        return self.remember(key, self._compute(key))
