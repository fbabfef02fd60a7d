"""Applying a Tokenization to text."""

from collections.abc import Sequence
from functools import cached_property, lru_cache, partial
from itertools import accumulate, pairwise
from typing import Any

from ..util.caches import BoundedCache
from ..util.look_alikes import fold_marks, typewriter
from ..util.parallel import slices
from ..util.spelling import lower, normalize
from .boundaries import find_core
from .chunk_rules import ChunkRules, Cuts, between_graphemes, for_rules, inside_addresses
from .multiwords import Words
from .rules import has_rules, is_rule_based, language_tokenizer, on_bare_vocabulary, rule_tokenizer
from .sentence_rules import Paragraph, starts_by_marks, starts_by_rule
from .spaced_words import Offsets, SpacedWords
from .tokenization import Tokenization

# Some tokenizers, such as the Japanese one, refuse long input.
_LONGEST_CALL = 10_000
_CACHED_TOKENS = 2**16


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
        self._is_current = tokenization.version > 1 and tokenizer is None
        self._chunks: BoundedCache[str, list[str]] = BoundedCache()
        self._split = lru_cache(_CACHED_TOKENS)(self.split)

    def __reduce__(self) -> tuple[Any, ...]:
        return Segmenter, (self.tokenization, self._own)

    @cached_property
    def works_by_chunks(self) -> bool:
        """Whether what stands between two spaces is split in the same way wherever it stands."""
        if self.tokenization.tokenized or self.tokenization.boundaries:
            return True
        return is_rule_based(self._own) if self._own else has_rules(self.tokenization.lang)

    @cached_property
    def spaced_words(self) -> SpacedWords:
        words = set(self.tokenization.spaced)
        words.update(token for token in self.tokenization.special_cases if " " in token)
        if self._rules and not self.tokenization.boundaries:
            cases = self._rules.tokenizer.rules.items()
            words.update(w for w, pieces in cases if " " in w.strip() and len(pieces) == 1)
        return SpacedWords(words)

    def tokens(self, text: str) -> list[str]:
        if not self.works_by_chunks:
            segment = self._own or language_tokenizer(self.tokenization.lang)
            parts = slices(len(text), _LONGEST_CALL)
            return [t.text for part in parts for t in segment(text[part]) if not t.text.isspace()]
        by_chunk = self._chunks.get_many(text.split(), self.tokenize_chunks)
        tokens = [token for own in by_chunk for token in own]
        if not self.spaced_words.words:
            return tokens
        return [text[a:b] for a, b in self.spaced_words.join(text, locate(tokens, text))]

    def paragraph(self, text: str) -> Paragraph:
        tokens = self.tokens(text)
        return Paragraph(tokens, spaces_after(locate(tokens, text)))

    def tokenize_chunks(self, chunks: Sequence[str]) -> list[list[str]]:
        found = zip(chunks, self._cuts(chunks), strict=True)
        if self.tokenization.special_cases and not self.tokenization.tokenized:
            found = ((chunk, self._overrule(chunk, cuts)) for chunk, cuts in found)  # type: ignore[assignment]
        return [
            [chunk[a:b] for a, b in pairwise([0, *cuts, len(chunk)])] if cuts else [chunk]
            for chunk, cuts in found
        ]

    def split(self, token: str) -> Words:
        """The token's words, out of context."""
        if (special := self.tokenization.special_case(token)) is not None:
            return special if len(special) > 1 else (token,)
        multiwords = self.tokenization.multiwords
        words = multiwords.split(self._typed(normalize(token))) if multiwords else ()
        return _with_marks_of(token, words)

    def words(self, tokens: list[str]) -> list[Words]:
        multiwords = self.tokenization.multiwords
        if multiwords is None or not multiwords.ambiguous:
            return list(map(self._split, tokens))
        typed = list(map(self._typed, tokens))
        return [
            _with_marks_of(token, multiwords.split_in_context(typed, i))
            if multiwords.is_ambiguous(typed[i]) and self.tokenization.special_case(token) is None
            else self._split(token)
            for i, token in enumerate(tokens)
        ]

    def sentence_starts(self, paragraph: Paragraph) -> list[bool]:
        learnt, orthography = self.tokenization.sentences, self.tokenization.orthography
        if not self._is_current:
            starts = starts_by_marks(paragraph)
            starts = learnt.starts(paragraph, starts) if learnt else starts
        else:
            paragraph = Paragraph(list(map(fold_marks, paragraph.tokens)), paragraph.spaces)
            starts = starts_by_rule(paragraph, orthography)
            starts = learnt.starts_in_any_case(paragraph, starts) if learnt else starts
        if self.tokenization.special_cases:
            for i, token in enumerate(paragraph.tokens[:-1], 1):
                if token.endswith(".") and self.tokenization.special_case(token):
                    starts[i] = False
        return starts

    @cached_property
    def _rules(self) -> ChunkRules | None:
        tokenization = self.tokenization
        if tokenization.tokenized or not self.works_by_chunks:
            return None
        if tokenization.boundaries:
            return tokenization.prior_rules() if self._is_current else None
        if self._own:
            return ChunkRules(partial(on_bare_vocabulary, self._own))
        whole = sorted(map(self._for_rules, tokenization.whole))
        return ChunkRules(partial(rule_tokenizer, tokenization.lang, whole))

    def _typed(self, token: str) -> str:
        return typewriter(token) if self._is_current else token

    def _for_rules(self, chunk: str) -> str:
        is_letter = self.tokenization.orthography.apostrophe_is_letter
        return for_rules(chunk, is_letter) if self._is_current else chunk

    def _cuts(self, chunks: Sequence[str]) -> list[Cuts]:
        tokenization, learnt = self.tokenization, self.tokenization.boundaries
        if self._rules is None:
            return [learnt.cuts(chunk, tokenization.whole) if learnt else [] for chunk in chunks]
        if learnt:
            typed = list(map(typewriter, chunks))
            priors = tokenization.priors(self._rules, typed)
            cuts = [
                learnt.cuts(c, tokenization.whole, p) for c, p in zip(typed, priors, strict=True)
            ]
        else:
            cuts = self._rules.cuts(list(map(self._for_rules, chunks)))
            if not self._is_current:
                return cuts
            cuts = list(map(_outside_addresses, chunks, cuts))
        return list(map(between_graphemes, chunks, cuts))

    def _overrule(self, chunk: str, cuts: Cuts) -> Cuts:
        """A special case with only marks around it is cut out, and cut up as the user said."""
        start, end = find_core(typewriter(chunk), self.tokenization.special_spellings)
        if start == end:
            return cuts
        pieces = self.tokenization.special_case(chunk[start:end]) or ()
        inner = (
            accumulate(map(len, pieces), initial=start) if _spells(pieces, chunk[start:end]) else ()
        )
        kept = {start, end, *inner, *(i for i in cuts if not start < i < end)}
        return sorted(kept - {0, len(chunk)})


def _with_marks_of(token: str, words: Words) -> Words:
    """The words, with the token's own apostrophes and hyphens."""
    if len(words) < 2:
        return (token,)
    own = {
        ord(typed): mark
        for typed, mark in zip(typewriter(token), token, strict=True)
        if typed != mark
    }
    return tuple(word.translate(own) for word in words)


def _spells(pieces: Words, token: str) -> bool:
    return lower(typewriter("".join(pieces))) == lower(typewriter(token))


def _outside_addresses(chunk: str, cuts: Cuts) -> Cuts:
    inside = inside_addresses(chunk) if cuts else ()
    return [i for i in cuts if i not in inside]
