"""Which words of a translation go with which glosses."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from ..formats.annotated.glossed import is_gap, is_lexical
from ..util.spelling import lower
from .sentences import Sentence

# The names of the measures of a gloss, and their weights before any training.
FIT = {
    "stems in the translation": 1.0,
    "stems not in the translation": -0.5,
    "stems that are wholly in it": 0.5,
    "stems at the same place in it": 0.5,
    "stems that go with its words": 1.0,
    "stems that go with its words at that place": 0.5,
}
_WORD = re.compile(r"[^\W_]+")
_MOST_WORDS = 60
# A pair that is met less often, or in less of the sentences of either, is chance.
_LEAST_SENTENCES, _LEAST_DICE = 2, 0.05
# A word's start stands for its other forms, as `walk` does for `walked`.
_START = 4


def words_of(translation: str) -> list[str]:
    """Return a translation's distinct words, in order and as written."""
    return list(dict.fromkeys(_WORD.findall(translation)))[:_MOST_WORDS]


@lru_cache(maxsize=2**14)
def starts_of(gloss: str) -> frozenset[str]:
    """Return the starts of the words in a gloss, leaving out its abbreviations."""
    return frozenset(
        start_of(word) for word in words_of(gloss) if word[1:].islower() or word.islower()
    )


def start_of(word: str) -> str:
    return lower(word)[:_START]


@dataclass
class Links:
    """In how many sentences each gloss of a stem, each word of a translation, and both occur."""

    glosses: Counter[str] = field(default_factory=Counter)
    words: Counter[str] = field(default_factory=Counter)
    pairs: Counter[tuple[str, str]] = field(default_factory=Counter)

    @classmethod
    def count(cls, sentences: Iterable[Sentence]) -> "Links":
        links = cls()
        for sentence in (sentence for sentence in sentences if sentence.translation):
            own = (gloss for analysis in sentence.analyses for gloss in analysis.glosses)
            glosses = [g for g in dict.fromkeys(own) if is_lexical(g) and not is_gap(g)][
                :_MOST_WORDS
            ]
            words = list(dict.fromkeys(map(lower, words_of(sentence.translation))))
            links.glosses.update(glosses)
            links.words.update(words)
            links.pairs.update((gloss, word) for gloss in glosses for word in words)
        kept = (
            p
            for p, n in links.pairs.items()
            if n >= _LEAST_SENTENCES and links._dice(p) >= _LEAST_DICE
        )
        links.pairs = Counter({pair: links.pairs[pair] for pair in kept})
        return links

    @cached_property
    def by_word(self) -> dict[str, dict[str, float]]:
        """For each word, the glosses that go with it, each with Dice's measure of how closely."""
        found: dict[str, dict[str, float]] = defaultdict(dict)
        for gloss, word in self.pairs:
            found[word][gloss] = self._dice((gloss, word))
        return dict(found)

    def _dice(self, pair: tuple[str, str]) -> float:
        return 2 * self.pairs[pair] / (self.glosses[pair[0]] + self.words[pair[1]])


class Translation:
    """One sentence's translation, ready to say how well a gloss fits it."""

    def __init__(self, text: str, links: Links) -> None:
        self.words = words_of(text)
        self._places: dict[str, list[float]] = defaultdict(list)  # by a word's start
        self._linked: dict[str, list[tuple[float, float]]] = defaultdict(list)  # by gloss
        running = _WORD.findall(lower(text))[: 2 * _MOST_WORDS]
        for i, word in enumerate(running):
            self._places[start_of(word)].append(place := (i + 0.5) / len(running))
            for gloss, dice in links.by_word.get(word, {}).items():
                self._linked[gloss].append((dice, place))

    def fit(self, gloss: str, place: float) -> tuple[float, ...]:
        """Compute FIT's measures of a stem's gloss. `place` is its word's, from 0 to 1."""
        starts, linked = starts_of(gloss), self._linked.get(gloss, ())
        places = [other for start in starts for other in self._places.get(start, ())]
        if not places and not linked:
            return 0, 1, 0, 0, 0, 0
        return (
            bool(places),
            not places,
            bool(places) and all(start in self._places for start in starts),
            max((_nearness(place, other) for other in places), default=0),
            max((dice for dice, _ in linked), default=0),
            max((dice * _nearness(place, other) for dice, other in linked), default=0),
        )


def _nearness(place: float, other: float) -> float:
    return (1 - abs(place - other)) ** 4
