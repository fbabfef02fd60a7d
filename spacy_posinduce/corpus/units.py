"""Splitting running text into the units that are counted."""

from itertools import chain

import numpy as np

from ..tokenizing.segmenter import Segmenter
from .tally import BOUNDARY

# Stands for the space in a rule such as Spanish "EE. UU.", to keep the chunk in one piece.
# The readers take this character out of all text.
GLUE = "\ufeff"
# Each costs a pass over the text, so with more it is quicker to tokenize line by line.
_MOST_GLUED = 100


class Splitter:
    """The units are the chunks between spaces or, where those cannot be split alone, tokens."""

    def __init__(self, segmenter: Segmenter) -> None:
        spaced = segmenter.spaced_words.words
        self.at_spaces = segmenter.works_by_chunks and len(spaced) <= _MOST_GLUED
        self.segmenter = segmenter
        self._spaced_rules = sorted(spaced, key=lambda word: (-len(word), word))

    def units(self, text: str) -> list[str]:
        if self.at_spaces:
            return self._spaced(text).split()
        lines = ([*self.segmenter.tokens(line), BOUNDARY] for line in text.split("\n"))
        return list(chain.from_iterable(lines))[:-1]

    def interned_units(self, text: str) -> tuple[list[str], np.ndarray]:
        """`units`, as strings and each unit's place among them."""
        from .interning import intern_tokens  # Saved counts and treebanks need no numba.

        if self.at_spaces:
            return intern_tokens(self._spaced(text))
        units = self.units(text)
        return units, np.arange(len(units))

    def _spaced(self, text: str) -> str:
        for rule in self._spaced_rules:
            text = text.replace(rule, rule.replace(" ", GLUE))
        return text.replace("\n", f" {BOUNDARY} ")
