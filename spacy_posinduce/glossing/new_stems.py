"""Guessing the gloss of a stem that was never seen: from the translation, or from its spelling."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import lru_cache
from math import log1p

import numpy as np

from ..formats.annotated.glossed import UNKNOWN, Analysis, is_gap, is_lexical
from ..util.spelling import lower
from .morphs import Morphs
from .ranker import Choice, hashes, key_table
from .translations import Links, Translation, start_of, starts_of

# The names of the measures, and their weights before any training.
MEASURES = {
    "no guess": 1.5,
    "the stem itself": -1.0,
    "a word of the translation": 0.5,
    "the start of such a word": -1.0,
    "a gloss that goes with such a word": 1.0,
    "another word has that gloss": -2.0,
    "a known gloss": 0.5,
    "how often the word is a gloss when it is in a translation": 1.0,
    "how common it is in translations": -0.5,
    "how far it is from the stem's place": -1.0,
    "its length": 0.3,
    "it is spelt like the stem": 3.0,
    "a stem that is spelt alike has it": 3.0,
    "both are capitalised": 1.0,
    "only one is capitalised": -0.5,
    "how many words of the translation are left": -0.3,
    "a grammatical gloss": 0.0,
    "a word's gloss, for what seems an affix": -2.0,
}
_KINDS = ("no guess", "the stem itself", "a word of the translation", "the start of such a word")
_PLACES = {name: i for i, name in enumerate(MEASURES)}
_MOST_ALIKE, _LEAST_LIKENESS, _LEAST_DICE = 4, 0.5, 0.25
_LONGEST_ENDING = 3


class StemGuesser:
    """Lists the glosses that an unknown stem might have."""

    def __init__(self, morphs: Morphs, links: Links) -> None:
        self._morphs, self._links = morphs, links
        self._glosses = {gloss for glosses in morphs.glosses.values() for gloss in glosses}
        # As for names and loans. Where the user never does so, it would only look like a gloss.
        self._repeats_stems = any(m in map(lower, own) for m, own in morphs.glosses.items())
        self._with_trigram: dict[str, list[str]] = defaultdict(list)
        for morpheme in morphs.glosses:
            for trigram in _ngrams(morpheme, 3):
                self._with_trigram[trigram].append(morpheme)

    def choice(
        self, analyses: Sequence[Analysis], place: int, piece: int, translation: Translation
    ) -> tuple[list[str], Choice]:
        """List the glosses for one morpheme of the word at `place`, the first being `***`."""
        analysis = analyses[place]
        stem = analysis.morphemes[piece].strip("=")
        rows: dict[str, dict[str, float]] = defaultdict(dict, {UNKNOWN: {"no guess": 1}})
        if self._repeats_stems:
            rows[stem]["the stem itself"] = 1
        taken = {gloss for other in analyses for gloss in other.glosses}
        taken_starts = {start for gloss in taken for start in starts_of(gloss)}
        left = [
            w
            for w in translation.words
            if start_of(w) not in taken_starts and not self._is_linked(w, taken)
        ]
        for i, word in enumerate(translation.words):
            distance = abs((i + 0.5) / len(translation.words) - (place + 0.5) / len(analyses))
            shared = {
                "another word has that gloss": word not in left,
                "how far it is from the stem's place": distance,
                "how many words of the translation are left": log1p(len(left)),
            }
            for gloss, own in self._from_word(word, stem, i > 0):
                rows[gloss] |= shared | own
        for morpheme, likeness in self._alike(stem):
            gloss = self._morphs.units(morpheme)[0].gloss.strip("=")
            rows[gloss].setdefault("a stem that is spelt alike has it", likeness**2)
        measures = np.zeros((len(rows), len(MEASURES)), np.float32)
        for row, (gloss, own) in zip(measures, rows.items(), strict=True):
            if gloss != UNKNOWN:
                own |= {
                    "a known gloss": gloss in self._glosses,
                    "a grammatical gloss": not is_lexical(gloss),
                }
                is_affix = piece != analysis.stem
                own["a word's gloss, for what seems an affix"] = is_affix and is_lexical(gloss)
            row[[_PLACES[name] for name in own]] = list(own.values())
        keys = [
            [*(name for name in own if name in _KINDS), f"end {g[-2:]}"] for g, own in rows.items()
        ]
        others = [f"with {gloss}" for gloss in analysis.glosses[:6] if not is_gap(gloss)]
        contexts = hashes(["always", f"capital {stem[:1].isupper()}", f"end {stem[-1:]}", *others])
        return list(rows), Choice(measures, *key_table(keys), contexts)

    def _is_linked(self, word: str, glosses: set[str]) -> bool:
        linked = self._links.by_word.get(lower(word), {})
        return any(linked.get(gloss, 0) >= _LEAST_DICE for gloss in glosses)

    def _from_word(
        self, word: str, stem: str, is_inside: bool
    ) -> list[tuple[str, dict[str, float]]]:
        """List the glosses that one word of the translation suggests, each with its measures."""
        small, links = lower(word), self._links
        is_name = word[:1].isupper() and (is_inside or stem[:1].isupper()) and len(word) > 1
        own: dict[str, float] = {
            "how often the word is a gloss when it is in a translation": (
                links.pairs[small, small] + 1
            )
            / (links.words[small] + 2),
            "how common it is in translations": log1p(links.words[small]),
            "its length": log1p(len(word)),
            "it is spelt like the stem": _likeness(word, stem) ** 2,
            "both are capitalised": is_name and stem[:1].isupper(),
            "only one is capitalised": is_name != stem[:1].isupper(),
        }
        found = [(word if is_name else small, own | {"a word of the translation": 1.0})]
        starts = (small[:-n] for n in range(1, _LONGEST_ENDING + 1) if len(small) - n > 2)
        found += [
            (s, own | {"the start of such a word": 1.0})
            for s in starts
            if s in self._glosses or s in links.words
        ]
        linked = links.by_word.get(small, {}).items()
        found += [
            (g, own | {"a gloss that goes with such a word": d})
            for g, d in linked
            if d >= _LEAST_DICE
        ]
        return found

    def _alike(self, stem: str) -> list[tuple[str, float]]:
        """Return the known morphemes that are spelt most like a stem, each with how much."""
        shared = Counter(
            m for trigram in _ngrams(stem, 3) for m in self._with_trigram.get(trigram, ())
        )
        scored = [(m, _likeness(m, stem)) for m, _ in shared.most_common(4 * _MOST_ALIKE)]
        best = sorted(scored, key=lambda pair: -pair[1])[:_MOST_ALIKE]
        return [pair for pair in best if pair[1] >= _LEAST_LIKENESS]


@lru_cache(maxsize=2**14)
def _ngrams(word: str, n: int) -> tuple[str, ...]:
    """List a word's distinct runs of `n` letters, in lower case and without their accents."""
    letters = "".join(filter(str.isalnum, unicodedata.normalize("NFD", lower(word[:60]))))
    return tuple(dict.fromkeys(f" {letters} "[i : i + n] for i in range(len(letters) + 3 - n)))


def _likeness(first: str, second: str) -> float:
    """Return the share of their pairs of letters that two words have in common."""
    a, b = _ngrams(first, 2), _ngrams(second, 2)
    return 2 * len(set(a).intersection(b)) / (len(a) + len(b))
