"""Caches whose size does not grow with the text."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

K = TypeVar("K")
V = TypeVar("V")

MOST_ENTRIES = 100_000


class BoundedCache(dict[K, V]):
    """A dict that empties itself when it is full.

    Common words are soon back, and a hit is as quick as a dict's. Another thread may empty it at
    any moment, so read it with `get` or `get_many`, and never test for a key and then fetch it.
    """

    def make_room(self) -> None:
        """Empty the cache if it is full."""
        if len(self) >= MOST_ENTRIES:
            self.clear()

    def remember(self, key: K, value: V) -> V:
        """Store a value under a key, and return the value."""
        self.make_room()
        self[key] = value
        return value

    def get_many(self, keys: Sequence[K], compute: Callable[[list[K]], Iterable[V]]) -> list[V]:
        """Return the value of each key, computing and storing those that are missing.

        `compute` is called at most once, with the distinct missing keys. No value may be None.
        """
        found: dict[K, Any] = {key: self.get(key) for key in keys}
        if new := [key for key, value in found.items() if value is None]:
            computed = dict(zip(new, compute(new), strict=True))
            self.make_room()
            self.update(computed)
            found |= computed
        return [found[key] for key in keys]


class Memo(BoundedCache[K, V]):
    """A cache that computes a value when its key is first looked up. Threads may share it."""

    def __init__(self, compute: Callable[[K], V]) -> None:
        self._compute = compute

    def __missing__(self, key: K) -> V:
        return self.remember(key, self._compute(key))
