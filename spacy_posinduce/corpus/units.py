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
    """Splits text into units to count: chunks between spaces if it can, and otherwise tokens.

    Chunks will not do where the tokenizer needs to see across spaces.
    """

    def __init__(self, segmenter: Segmenter) -> None:
        spaced = segmenter.spaced_words.words
        self.at_spaces = segmenter.works_by_chunks and len(spaced) <= _MOST_GLUED
        self.segmenter = segmenter
        self._spaced_rules = sorted(spaced, key=lambda word: (-len(word), word))

    def units(self, text: str) -> list[str]:
        """Split text into units, with BOUNDARY for each line end."""
        if self.at_spaces:
            return self._spaced(text).split()
        lines = ([*self.segmenter.tokens(line), BOUNDARY] for line in text.split("\n"))
        return list(chain.from_iterable(lines))[:-1]

    def interned_units(self, text: str) -> tuple[list[str], np.ndarray]:
        """Split text as `units` does, and return a list of strings and each unit's index in it."""
        from .interning import intern_tokens  # Saved counts and treebanks need no numba.

        if self.at_spaces:
            return intern_tokens(self._spaced(text))
        units = self.units(text)
        return units, np.arange(len(units))

    def _spaced(self, text: str) -> str:
        """Put GLUE for the spaces inside listed words, and a spaced BOUNDARY for each line end."""
        for rule in self._spaced_rules:
            text = text.replace(rule, rule.replace(" ", GLUE))
        return text.replace("\n", f" {BOUNDARY} ")
