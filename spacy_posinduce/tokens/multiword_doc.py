"""A Doc that keeps its spans of multiword tokens right when it is retokenized."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from spacy.tokens import Doc, Span, Token

from .words import MULTIWORD_TOKENS


class _Word(NamedTuple):
    start: int  # of its piece of the text, in characters
    end: int
    form: str


class MultiwordDoc(Doc):
    @contextmanager
    def retokenize(self) -> Iterator[Any]:  # type: ignore[override]
        """Retokenize as any Doc does, then move the multiword spans and NORMs to the new tokens."""
        tokens = [
            [_Word(word.idx, word.idx + len(word), word.norm_) for word in span]
            for span in self.spans.get(MULTIWORD_TOKENS, ())
        ]
        with super().retokenize() as retokenizer:
            yield retokenizer
        self.spans[MULTIWORD_TOKENS] = _spans(self, tokens)
        words = [word for token in tokens for word in token]
        for span in self.spans[MULTIWORD_TOKENS]:
            for token in span:
                token.norm_ = _form(token, words)

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_doc, (self.copy(),)


def _from_doc(doc: Doc) -> Doc:
    """Copy a Doc as a MultiwordDoc, on unpickling."""
    return MultiwordDoc(doc.vocab).from_dict(doc.to_dict())


def _spans(doc: Doc, tokens: list[list[_Word]]) -> list[Span]:
    """Find the span of each multiword token in a retokenized Doc, by its words' offsets.

    A token that is merged in part grows to hold the result. One that is merged whole is gone.
    """
    spans: list[Span] = []
    for words in tokens:
        span = doc.char_span(words[0].start, words[-1].end, alignment_mode="expand")
        if span is None or len(span) < 2:
            continue
        if spans and spans[-1].end > span.start:
            span = doc[spans.pop().start : span.end]
        spans.append(span)
    return spans


def _form(token: Token, words: list[_Word]) -> str:
    """Return a token's text, with each piece of a multiword token in it replaced by its word."""
    form, done, end = "", token.idx, token.idx + len(token)
    for word in (word for word in words if token.idx <= word.start and word.end <= end):
        between = token.text[done - token.idx : word.start - token.idx]
        form += (between or " " if form else between) + word.form
        done = word.end
    return form + token.text[done - token.idx :]
