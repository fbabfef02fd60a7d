"""Applying a Cutting to text."""

from functools import cached_property, lru_cache
from typing import Any

from ..util.parallel import slices
from ..util.spelling import INVISIBLE_MARKS, lower, normalize
from .cutting import Cutting
from .multiwords import Words
from .rules import is_rule_based, rule_tokenizer
from .scripts import ZERO_WIDTH_SPACE
from .sentences import Paragraph, starts_by_rule

# Some tokenizers, such as the Japanese one, refuse long input.
_LONGEST_CALL = 10_000
_CACHED_CHUNKS = 2**16


def plain(text: str) -> str:
    """With zero-width spaces as spaces, and without the marks that affect only layout."""
    # Looking for each mark in turn is many times faster than one regular expression.
    for mark in () if text.isascii() else filter(text.__contains__, INVISIBLE_MARKS):
        text = text.replace(mark, "")
    return text.replace(ZERO_WIDTH_SPACE, " ")


class Cutter:
    """Its methods take text that is `plain`."""

    def __init__(self, cutting: Cutting, tokenizer: Any = None) -> None:
        """`tokenizer`, a pipeline's own, stands in for the language's rules."""
        self.cutting, self._own = cutting, tokenizer
        self._cut_chunk = lru_cache(_CACHED_CHUNKS)(self.cut_chunk)
        self._split = lru_cache(_CACHED_CHUNKS)(self.split)

    def __reduce__(self) -> tuple[Any, ...]:
        return Cutter, (self.cutting, self._own)

    @cached_property
    def rules(self) -> Any:
        """The spaCy tokenizer that cuts tokens, if one does."""
        if self.cutting.tokenized or self.cutting.boundaries:
            return None
        return self._own or rule_tokenizer(self.cutting.lang, sorted(self.cutting.whole))

    @property
    def works_by_chunks(self) -> bool:
        """Whether what stands between two spaces is cut in the same way wherever it stands."""
        return self.rules is None or is_rule_based(self.rules)

    def tokens(self, text: str) -> list[str]:
        if self.rules is None:
            return [token for chunk in text.split() for token in self._cut_chunk(chunk)]
        parts = [slice(None)] if self.works_by_chunks else slices(len(text), _LONGEST_CALL)
        return [t.text for part in parts for t in self.rules(text[part]) if not t.text.isspace()]

    def cut_chunk(self, chunk: str) -> list[str]:
        """Where no spaCy tokenizer is at work."""
        boundaries = self.cutting.boundaries
        return boundaries.cut(chunk, self.cutting.whole) if boundaries else [chunk]

    def split(self, token: str) -> Words:
        """The token's words, out of context."""
        multiwords = self.cutting.multiwords
        words = multiwords.split(normalize(token)) if multiwords else ()
        return words if len(words) > 1 else (token,)

    def words(self, tokens: list[str]) -> list[Words]:
        multiwords = self.cutting.multiwords
        if multiwords is None:
            return [(token,) for token in tokens]
        return [
            multiwords.split_in_context(tokens, i)
            if lower(token) in multiwords.ambiguous
            else self._split(token)
            for i, token in enumerate(tokens)
        ]

    def sentence_starts(self, paragraph: Paragraph) -> list[bool]:
        learnt = self.cutting.sentences
        return learnt.starts(paragraph) if learnt else starts_by_rule(paragraph)
