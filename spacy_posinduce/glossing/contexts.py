"""What a sentence adds to the choice of a word's analysis: its neighbours and its translation."""

from collections.abc import Mapping, Sequence

import numpy as np

from ..formats.annotated.glossed import Analysis
from ..util.spelling import lower
from . import candidates
from .candidates import Candidates
from .morphs import class_of
from .ranker import Choice, hashes
from .translations import FIT, Translation

MEASURES = candidates.MEASURES | FIT
# Whether the morphemes are given changes what each measure is worth, so each has two weights.
PRIOR = 2 * list(MEASURES.values())
_MOST_TRANSLATED = 30
# A word agrees with one that may be so many words away.
_REACH = 4


class Surroundings:
    """One sentence, with a first guess at each word."""

    def __init__(
        self,
        forms: Sequence[str],
        guesses: Sequence[Analysis],
        translation: Translation,
        classes: Mapping[str, str],
    ) -> None:
        self._translation = translation
        self._words = ["", "", *map(lower, forms), "", ""]
        self._classes = [classes.get(word, "") for word in self._words]
        self._guesses = [Analysis(), Analysis(), *guesses, Analysis(), Analysis()]
        self._translated = [f"means {lower(word)}" for word in translation.words[:_MOST_TRANSLATED]]

    def choice(self, place: int, found: Candidates, has_morphemes: bool) -> Choice:
        """Set a word's candidates in their context."""
        measures = np.zeros((len(found.analyses), 2, len(MEASURES)), np.float32)
        own = measures[:, int(has_morphemes)]
        own[:, : found.measures.shape[1]] = found.measures
        if self._translation.words and found.stems:
            through = (place + 0.5) / (len(self._words) - 4)
            fits = [self._translation.fit(gloss, through) for gloss in found.stems]
            own[:, -len(FIT) :] = found.has_stems @ np.array(fits, np.float32)
        contexts = hashes([*self._neighbours(place + 2), *self._translated])
        return Choice(measures.reshape(len(own), -1), found.has_keys, found.keys, contexts)

    def _neighbours(self, i: int) -> list[str]:
        names = ["always", f"word {self._words[i]}", f"ending {self._words[i][-2:]}"]
        for offset in (-1, 1):
            glosses = self._guesses[i + offset].glosses or ("",)
            names.append(f"{offset} word {self._words[i + offset]}")
            names += [f"{offset} has {gloss}" for gloss in glosses[:6]]
            names.append(f"{offset} ends {class_of(glosses[-1])}")
        for offset in (-2, 2):
            names += [f"{offset} has {gloss}" for gloss in self._guesses[i + offset].glosses[:6]]
        for side, near in (
            ("before", slice(max(i - _REACH, 0), i)),
            ("after", slice(i + 1, i + 1 + _REACH)),
        ):
            found = (gloss for guess in self._guesses[near] for gloss in guess.glosses[:6])
            names += [f"{side} {gloss}" for gloss in dict.fromkeys(found)]
        names += [f"{n} class {self._classes[i + n]}" for n in (-1, 0, 1) if self._classes[i + n]]
        return names
