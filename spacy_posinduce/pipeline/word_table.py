"""The ruler's cache of the words that it has met, so that a token costs one look-up."""

from itertools import pairwise
from typing import Any

import numpy as np
from spacy.parts_of_speech import IDS as POS_IDS
from spacy.tokens import Doc, MorphAnalysis
from spacy.vocab import Vocab

from ..lexicon.lexicon import Lexicon
from ..lexicon.ranking import Ranked, Ranking
from ..tokenizing.scripts import plain
from ..tokens.word_cache import WordCache
from ..util.caches import Memo
from .decisions import MANY_WORDS, SPACE, Decider

# The word with all its attributes; its place among the decider's annotations; the reading that
# gives its lemma, or -1; and its candidates as packed cells. The garbage collector forgets plain
# tuples of these, and would go on scanning anything else.
Known = tuple[tuple[str, str], int, int, bytes]

_CELL = np.dtype([("id", np.int32), ("weight", np.float32)])


class WordTable:
    """The ruler's caches, which hold for one lexicon, one vocabulary and one choice of settings."""

    def __init__(
        self, lexicon: Lexicon, decider: Decider, vocab: Vocab, threshold: float, guess: bool
    ) -> None:
        self._lexicon, self._decider = lexicon, decider
        self._vocab, self._threshold, self._guess = self.settings = vocab, threshold, guess
        self._known: WordCache[Known] = WordCache()
        self._unions: Memo[Any, str] = Memo(lambda ids: "|".join(lexicon.inventory[i] for i in ids))
        self.token_values = Memo(self._token_values)
        # A tag first met inside `nlp.memory_zone()` would be freed while its hash is cached here.
        for annotation in decider.annotations:
            vocab.strings.add(annotation.tag)

    def __len__(self) -> int:
        return len(self._known)

    def __reduce__(self) -> tuple[Any, ...]:
        # What is cached depends on one process's string store, so a copy starts empty.
        return WordTable, (self._lexicon, self._decider, *self.settings)

    def look_up(self, docs: list[Doc]) -> list[Known]:
        """Return what the lexicon says of each token of the Docs."""
        return self._known.look_up(docs, self._describe_all)

    def _token_values(self, place: int) -> Any:
        """Convert one of the decider's annotations to a Token's pos, tag and morph; 0 to None."""
        pos, tag, morph = self._decider.annotations[place]
        analysis = MorphAnalysis(self._vocab, morph) if morph else None
        return (int(POS_IDS[pos]), self._vocab.strings.add(tag), analysis) if place else None

    def _describe_all(self, words: list[str]) -> list[Known]:
        """Describe each word, using arrays if the lexicon lists many of them."""
        listed = [word for word in words if word in self._lexicon.index]
        known = self._describe_listed(listed) if len(listed) >= MANY_WORDS else {}
        return [known.get(word) or self._describe(word) for word in words]

    def _describe(self, word: str) -> Known:
        """Look up or guess one word, and decide on its annotation out of context."""
        if not plain(word).strip():
            return (word, ""), self._decider.places[SPACE], -1, b""
        if (match := self._lexicon.match(word, self._guess)) is None:
            return (word, ""), 0, -1, b""
        union = self._unions[tuple([i for i, _ in match.readings])]
        chosen, best = self._decider.one(match.readings, self._threshold)
        return (word, union), chosen, best, pack_candidates(match.candidates)

    def _describe_listed(self, words: list[str]) -> dict[str, Known]:
        """Do as `_describe` does for many words, all of which the lexicon lists as spelt."""
        rows = np.array(list(map(self._lexicon.index.__getitem__, words)))
        readings = self._lexicon.listed.take(rows)
        chosen = self._decider.many(readings, self._threshold)
        best = self._decider.best_agreeing(readings, chosen)
        ids = readings.ids.tolist()
        unions = [self._unions[tuple(ids[a:b])] for a, b in pairwise(readings.offsets.tolist())]
        packed = pack_each(self._lexicon.candidates_at(rows))
        entries = zip(words, unions, strict=True)
        known = zip(entries, chosen.tolist(), best.tolist(), packed, strict=True)
        return dict(zip(words, known, strict=True))


def pack_candidates(candidates: Ranked) -> bytes:
    """Pack one word's readings and their weights as bytes, which are cheap to cache and join."""
    return np.array(candidates, _CELL).tobytes()


def pack_each(words: Ranking) -> list[bytes]:
    """Pack the readings of each of many words, as `pack_candidates` does."""
    cells = np.rec.fromarrays([words.ids, words.weights], _CELL).tobytes()
    return [cells[a:b] for a, b in pairwise((_CELL.itemsize * words.offsets).tolist())]


def unpack_candidates(packed: list[bytes]) -> Ranking:
    """Join words' packed readings into a Ranking with a row for each word."""
    cells = np.frombuffer(b"".join(packed), _CELL)
    sizes = np.fromiter(map(len, [b"", *packed]), np.int64) // _CELL.itemsize
    return Ranking(np.cumsum(sizes), cells["id"], cells["weight"])
