"""Applying a Tokenization to text."""

from collections.abc import Sequence
from functools import cached_property, partial
from itertools import accumulate, pairwise
from typing import Any

from ..util.caches import BoundedCache, Memo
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


def locate(tokens: list[str], text: str) -> list[Offsets]:
    """Return the start and end of each token in the text, in which they must occur in order."""
    spans, end = [], 0
    for token in tokens:
        start = text.index(token, end)
        end = start + len(token)
        spans.append((start, end))
    return spans


def spaces_after(spans: list[Offsets]) -> list[bool]:
    """Return whether a gap follows each span. The last span is taken to have one."""
    inner = [end < start for (_, end), (start, _) in pairwise(spans)]
    return [*inner, True] if spans else []


class Segmenter:
    """Splits text into tokens, words and sentences, as a Tokenization says.

    The text must have been through `scripts.plain`.
    """

    def __init__(self, tokenization: Tokenization, tokenizer: Any = None) -> None:
        """Set up for a Tokenization. A pipeline's own `tokenizer` replaces the language's rules."""
        self.tokenization, self._own = tokenization, tokenizer
        self._is_current = tokenization.version > 1 and tokenizer is None
        self._chunks: BoundedCache[str, list[str]] = BoundedCache()
        self._split = Memo(self.split).__getitem__

    def __reduce__(self) -> tuple[Any, ...]:
        return Segmenter, (self.tokenization, self._own)

    @cached_property
    def works_by_chunks(self) -> bool:
        """Whether each run of text between spaces can be tokenized without its neighbours."""
        if self.tokenization.tokenized or self.tokenization.boundaries:
            return True
        return is_rule_based(self._own) if self._own else has_rules(self.tokenization.lang)

    @cached_property
    def spaced_words(self) -> SpacedWords:
        """The words with a space in them that are to be one token."""
        words = set(self.tokenization.spaced)
        words.update(token for token in self.tokenization.special_cases if " " in token)
        if self._rules and not self.tokenization.boundaries:
            cases = self._rules.tokenizer.rules.items()
            words.update(w for w, pieces in cases if " " in w.strip() and len(pieces) == 1)
        return SpacedWords(words)

    def tokens(self, text: str) -> list[str]:
        """Split text into tokens, leaving out white space. Multiword tokens stay whole."""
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
        """Split text into tokens, and note which of them a space follows."""
        tokens = self.tokens(text)
        return Paragraph(tokens, spaces_after(locate(tokens, text)))

    def tokenize_chunks(self, chunks: Sequence[str]) -> list[list[str]]:
        """Return the tokens of each chunk, a run of text with no space in it."""
        found = self._cuts(chunks)
        if self.tokenization.special_cases and not self.tokenization.tokenized:
            found = list(map(self._overrule, chunks, found))
        return [
            [chunk[a:b] for a, b in pairwise([0, *cuts, len(chunk)])] if cuts else [chunk]
            for chunk, cuts in zip(chunks, found, strict=True)
        ]

    def split(self, token: str) -> Words:
        """Return the token's words, judged without context. Most tokens are one word."""
        if (special := self.tokenization.special_case(token)) is not None:
            return special if len(special) > 1 else (token,)
        multiwords = self.tokenization.multiwords
        words = multiwords.split(self._typed(normalize(token))) if multiwords else ()
        return _with_marks_of(token, words)

    def words(self, tokens: list[str]) -> list[Words]:
        """Return the words of each token, using its neighbours where the split is ambiguous."""
        multiwords = self.tokenization.multiwords
        if multiwords is None or not multiwords.ambiguous:
            return list(map(self._split, tokens))
        typed, special_case = list(map(self._typed, tokens)), self.tokenization.special_case
        return [
            _with_marks_of(token, multiwords.split_in_context(typed, i))
            if lower(typed[i]) in multiwords.ambiguous and special_case(token) is None
            else self._split(token)
            for i, token in enumerate(tokens)
        ]

    def sentence_starts(self, paragraph: Paragraph) -> list[bool]:
        """Return whether each token of the paragraph starts a sentence."""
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
        """The spaCy rules that cut chunks, or None if this tokenization uses none."""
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
        """Return the token with ASCII quotes and hyphens, if this version folds look-alikes."""
        return typewriter(token) if self._is_current else token

    def _for_rules(self, chunk: str) -> str:
        """Respell a chunk for spaCy's rules, if this version folds look-alikes."""
        is_letter = self.tokenization.orthography.apostrophe_is_letter
        return for_rules(chunk, is_letter) if self._is_current else chunk

    def _cuts(self, chunks: Sequence[str]) -> list[Cuts]:
        """Return where each chunk is cut by the rules and the treebank, before any special case."""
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
        """Change a chunk's cuts to obey a special case that has only marks around it."""
        start, end = find_core(typewriter(chunk), self.tokenization.special_spellings)
        if start == end:
            return cuts
        pieces = self.tokenization.special_case(chunk[start:end]) or ()
        are_tokens = lower(typewriter("".join(pieces))) == lower(typewriter(chunk[start:end]))
        inner = accumulate(map(len, pieces), initial=start) if are_tokens else ()
        kept = {start, end, *inner, *(i for i in cuts if not start < i < end)}
        return sorted(kept - {0, len(chunk)})


def _with_marks_of(token: str, words: Words) -> Words:
    """Put the token's own kinds of apostrophe and hyphen back into the words split from it."""
    if len(words) < 2:
        return (token,)
    pairs = zip(typewriter(token), token, strict=True)
    own = {ord(typed): mark for typed, mark in pairs if typed != mark}
    return tuple(word.translate(own) for word in words)


def _outside_addresses(chunk: str, cuts: Cuts) -> Cuts:
    """Return the cuts, without those inside a URL or an e-mail address."""
    inside = inside_addresses(chunk) if cuts else ()
    return [i for i in cuts if i not in inside]
