"""What the ruler knows of the words that it has met, so that a token costs one look-up."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from spacy.strings import StringStore

from ..lexicon.lexicon import Lexicon
from ..lexicon.ranking import Ranked, Ranking
from ..tokenizing.scripts import plain
from ..util.caches import BoundedCache
from .decisions import MANY_WORDS, SPACE, Decider

# The word with all its attributes; its place among the decider's annotations; the reading that
# gives its lemma, or -1; and its candidates as packed cells. The garbage collector forgets plain
# tuples of these, and would go on scanning anything else.
Known = tuple[tuple[str, str], int, int, bytes]

_CELL = np.dtype([("id", np.int32), ("weight", np.float32)])


class WordTable:
    def __init__(self, lexicon: Lexicon, decider: Decider, threshold: float, guess: bool) -> None:
        self._lexicon, self._decider = lexicon, decider
        self._threshold, self._guess = threshold, guess
        self._known: BoundedCache[int, Known] = BoundedCache()
        self._unions: BoundedCache[tuple[int, ...], str] = BoundedCache()

    def __len__(self) -> int:
        return len(self._known)

    def look_up(self, keys: list[int], strings: StringStore) -> list[Known]:
        """From the words' hashes."""
        self._known.make_room()
        # `set.difference` would walk the whole cache, since it is a subclass of dict.
        if new := {key: strings[key] for key in set(keys) if key not in self._known}:
            listed = [key for key, word in new.items() if word in self._lexicon.index]
            if len(listed) >= MANY_WORDS:
                words = list(map(new.pop, listed))
                self._known.update(zip(listed, self._describe_listed(words), strict=True))
            self._known.update(zip(new, map(self._describe, new.values()), strict=True))
        return list(map(self._known.__getitem__, keys))

    def _describe(self, word: str) -> Known:
        if not plain(word).strip():
            return (word, ""), self._decider.places[SPACE], -1, b""
        if (match := self._lexicon.match(word, self._guess)) is None:
            return (word, ""), 0, -1, b""
        union = self._union(tuple([i for i, _ in match.readings]))
        chosen, best = self._decider.one(match.readings, self._threshold)
        return (word, union), chosen, best, pack_candidates(match.candidates)

    def _describe_listed(self, words: list[str]) -> Iterator[Known]:
        """`_describe`, for words that the lexicon lists just as they are spelt."""
        lexicon = self._lexicon
        rows = np.array(list(map(lexicon.index.__getitem__, words)))
        readings = lexicon.listed.take(rows)
        chosen = self._decider.many(readings, self._threshold)
        best = self._decider.best_agreeing(readings, chosen)
        ids = readings.ids.tolist()
        unions = [self._union(tuple(ids[a:b])) for a, b in pairwise(readings.offsets.tolist())]
        packed = pack_each(lexicon.candidates_at(rows))
        entries = zip(words, unions, strict=True)
        return zip(entries, chosen.tolist(), best.tolist(), packed, strict=True)

    def _union(self, readings: tuple[int, ...]) -> str:
        if readings not in self._unions:
            union = "|".join([self._lexicon.inventory[i] for i in readings])
            self._unions.remember(readings, union)
        return self._unions[readings]


def pack_candidates(candidates: Ranked) -> bytes:
    return np.array(candidates, _CELL).tobytes()


def pack_each(words: Ranking) -> list[bytes]:
    cells = np.rec.fromarrays([words.ids, words.weights], _CELL).tobytes()
    return [cells[a:b] for a, b in pairwise((_CELL.itemsize * words.offsets).tolist())]


def unpack_candidates(packed: list[bytes]) -> Ranking:
    cells = np.frombuffer(b"".join(packed), _CELL)
    sizes = np.fromiter(map(len, [b"", *packed]), np.int64) // _CELL.itemsize
    return Ranking(np.cumsum(sizes), cells["id"], cells["weight"])
