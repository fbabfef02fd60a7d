"""A Doc whose multiword tokens follow the text when it is retokenized. spaCy moves no spans."""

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
    return MultiwordDoc(doc.vocab).from_dict(doc.to_dict())


def _spans(doc: Doc, tokens: list[list[_Word]]) -> list[Span]:
    """A token that is merged in part grows to hold the result. One that is merged whole is gone."""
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
    """The token's text, with the forms of the words in it in place of their pieces."""
    form, done, end = "", token.idx, token.idx + len(token)
    for word in (word for word in words if token.idx <= word.start and word.end <= end):
        between = token.text[done - token.idx : word.start - token.idx]
        form += (between or " " if form else between) + word.form
        done = word.end
    return form + token.text[done - token.idx :]
