"""A cache whose size does not grow with the text."""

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
