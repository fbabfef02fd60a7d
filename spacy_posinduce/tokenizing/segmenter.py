"""Applying a Tokenization to text."""

from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any

from ..util.parallel import slices
from ..util.spelling import lower, normalize
from .multiwords import Words
from .rules import is_rule_based, rule_tokenizer
from .sentences import Paragraph, starts_by_rule
from .tokenization import Tokenization

# Some tokenizers, such as the Japanese one, refuse long input.
_LONGEST_CALL = 10_000
_CACHED_CHUNKS = 2**16


Offsets = tuple[int, int]


def locate(tokens: list[str], text: str) -> list[Offsets]:
    spans, end = [], 0
    for token in tokens:
        start = text.index(token, end)
        end = start + len(token)
        spans.append((start, end))
    return spans


def spaces_after(spans: list[Offsets]) -> list[bool]:
    """The last token is taken to have one."""
    inner = [end < start for (_, end), (start, _) in pairwise(spans)]
    return [*inner, True] if spans else []


class Segmenter:
    """Its methods take text that is `plain`."""

    def __init__(self, tokenization: Tokenization, tokenizer: Any = None) -> None:
        """`tokenizer`, a pipeline's own, stands in for the language's rules."""
        self.tokenization, self._own = tokenization, tokenizer
        self._tokenize_chunk = lru_cache(_CACHED_CHUNKS)(self.tokenize_chunk)
        self._split = lru_cache(_CACHED_CHUNKS)(self.split)

    def __reduce__(self) -> tuple[Any, ...]:
        return Segmenter, (self.tokenization, self._own)

    @cached_property
    def rules(self) -> Any:
        """The spaCy tokenizer that splits tokens, if one does."""
        if self.tokenization.tokenized or self.tokenization.boundaries:
            return None
        return self._own or rule_tokenizer(self.tokenization.lang, sorted(self.tokenization.whole))

    @property
    def works_by_chunks(self) -> bool:
        """Whether what stands between two spaces is split in the same way wherever it stands."""
        return self.rules is None or is_rule_based(self.rules)

    def tokens(self, text: str) -> list[str]:
        if self.rules is None:
            return [token for chunk in text.split() for token in self._tokenize_chunk(chunk)]
        parts = [slice(None)] if self.works_by_chunks else slices(len(text), _LONGEST_CALL)
        return [t.text for part in parts for t in self.rules(text[part]) if not t.text.isspace()]

    def paragraph(self, text: str) -> Paragraph:
        tokens = self.tokens(text)
        return Paragraph(tokens, spaces_after(locate(tokens, text)))

    def tokenize_chunk(self, chunk: str) -> list[str]:
        """Where no spaCy tokenizer is at work."""
        boundaries = self.tokenization.boundaries
        return boundaries.cut(chunk, self.tokenization.whole) if boundaries else [chunk]

    def split(self, token: str) -> Words:
        """The token's words, out of context."""
        multiwords = self.tokenization.multiwords
        words = multiwords.split(normalize(token)) if multiwords else ()
        return words if len(words) > 1 else (token,)

    def words(self, tokens: list[str]) -> list[Words]:
        multiwords = self.tokenization.multiwords
        if multiwords is None:
            return [(token,) for token in tokens]
        return [
            multiwords.split_in_context(tokens, i)
            if lower(token) in multiwords.ambiguous
            else self._split(token)
            for i, token in enumerate(tokens)
        ]

    def sentence_starts(self, paragraph: Paragraph) -> list[bool]:
        learnt = self.tokenization.sentences
        return learnt.starts(paragraph) if learnt else starts_by_rule(paragraph)
