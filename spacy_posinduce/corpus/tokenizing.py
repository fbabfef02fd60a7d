"""Cutting running text into the units that are counted."""

from functools import cache
from itertools import chain
from typing import Any

import numpy as np

from ..util.errors import InputError
from ..util.parallel import slices
from .tally import BOUNDARY

# Stands for the space in a rule such as Spanish "EE. UU.", to keep the chunk in one piece.
# The readers take this character out of all text.
GLUE = "\ufeff"
_LONGEST_CALL = 10_000


class Splitter:
    """The units are words or, for a rule-based tokenizer, the chunks between spaces."""

    def __init__(self, tokenizer: Any = None) -> None:
        """With no tokenizer, words are split at spaces."""
        self.tokenizer = tokenizer
        self.by_chunks = tokenizer is not None and _is_rule_based(tokenizer)
        self.at_spaces = self.by_chunks or tokenizer is None
        rules = tokenizer.rules if self.by_chunks else ()
        self._spaced_rules = sorted(
            rule for rule in rules if len(rule.split(" ")) > 1 and rule.strip()
        )

    def units(self, text: str) -> list[str]:
        if self.at_spaces:
            return self._spaced(text).split()
        lines = ([*self.words(line), BOUNDARY] for line in text.split("\n"))
        return list(chain.from_iterable(lines))[:-1]

    def interned_units(self, text: str) -> tuple[list[str], np.ndarray]:
        """`units`, as strings and each unit's place among them."""
        from .interning import intern_tokens  # Saved counts and treebanks need no numba.

        if self.at_spaces:
            return intern_tokens(self._spaced(text))
        units = self.units(text)
        return units, np.arange(len(units))

    def words(self, line: str) -> list[str]:
        if self.tokenizer is None:
            return line.split()
        # Some tokenizers, such as the Japanese one, refuse long input.
        docs = (self.tokenizer(line[part]) for part in slices(len(line), _LONGEST_CALL))
        return [token.text for doc in docs for token in doc if token.text.strip()]

    def _spaced(self, text: str) -> str:
        for rule in self._spaced_rules:
            text = text.replace(rule, rule.replace(" ", GLUE))
        return text.replace("\n", f" {BOUNDARY} ")


@cache
def load_tokenizer(lang: str) -> Any:
    import spacy

    try:
        return spacy.blank(lang).tokenizer
    except ImportError as error:
        cause = f"spaCy cannot tokenise {lang!r} here; use --lang xx or --tokenized"
        raise InputError(f"{cause} ({str(error).splitlines()[0]})") from None


def _is_rule_based(tokenizer: Any) -> bool:
    from spacy.tokenizer import Tokenizer

    return type(tokenizer) is Tokenizer
