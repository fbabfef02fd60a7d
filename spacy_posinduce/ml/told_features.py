"""Writing a token's given tags into its lexicon features, as an entry that is never wrong."""

from collections.abc import Callable, Sequence

import numpy as np
from spacy.strings import StringStore

from ..formats import notation

# The share that a lemma leaves to a part of speech which the lexicon does not give it.
_LEMMA_FLOOR = 0.05


class ToldFeatures:
    """Rewrites rows of `EntryFeatures`, for a lexicon whose attributes are `names`."""

    def __init__(self, names: Sequence[str]) -> None:
        self._columns = {name: i for i, name in enumerate(names)}
        kinds = np.array([*map(notation.feature_of, names), ""])
        self._is_pos, self._is_tag = kinds == "POS", kinds == "TAG"
        self._is_feature = ~self._is_pos & ~self._is_tag & (kinds != "")

    def write(
        self,
        rows: np.ndarray,
        tags: np.ndarray,
        strings: StringStore,
        look_up: Callable[[list[str]], np.ndarray],
    ) -> None:
        """Change the rows of a Doc's tokens, in place, to agree with their given `tags`.

        `look_up` gives the rows of words, and is used for the lemmas.
        """
        for i in np.flatnonzero(tags.any(axis=1)).tolist():
            pos, tag, morph, lemma = (strings[key] for key in tags[i].tolist())
            entry, scores = rows[i].reshape(2, -1)
            if lemma and not pos:
                self._lean(entry, scores, _belief(*look_up([lemma]).reshape(2, -1)))
            if pos or tag or morph:
                entry[:] = scores[:] = self._given(_belief(entry, scores), pos, tag, morph)

    def _given(self, belief: np.ndarray, pos: str, tag: str, morph: str) -> np.ndarray:
        """Put the given attributes into the lexicon's belief, and keep what still holds of that."""
        classes = self._marked([f"POS={pos}", f"TAG={notation.escape_tag(tag)}"])
        # The features that the lexicon expects belong to the class that it expects.
        row = belief * (belief[classes].max() if classes.any() else 1)
        if pos:
            row[self._is_pos] = 0
        if self._is_tag[classes].any():
            row[self._is_tag] = 0
        if morph:
            row[self._is_feature] = self._marked(notation.parse(morph))[self._is_feature]
        row[classes], row[-1] = 1, 1
        return row

    def _lean(self, entry: np.ndarray, scores: np.ndarray, of_lemma: np.ndarray) -> None:
        """Shift a word's parts of speech, in place, towards those of its lemma."""
        for shares in (entry, scores):
            own = shares[self._is_pos]
            leaning = own * (of_lemma[self._is_pos] + _LEMMA_FLOOR)
            if leaning.any():
                shares[self._is_pos] = leaning * own.sum() / leaning.sum()

    def _marked(self, attributes: Sequence[str]) -> np.ndarray:
        """Mark the columns of those of the attributes that the lexicon has."""
        marks = np.zeros(len(self._is_pos), bool)
        marks[[self._columns[name] for name in attributes if name in self._columns]] = True
        return marks


def _belief(entry: np.ndarray, scores: np.ndarray) -> np.ndarray:
    """Mix a word's entry with its scores. The entry's last cell says how far it is trusted."""
    return entry + (1 - entry[-1]) * scores
