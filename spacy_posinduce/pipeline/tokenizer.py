"""The tokenizer `spacy-posinduce.Tokenizer.v1`: tokens, their words, and sentences."""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from spacy.attrs import SENT_START
from spacy.tokens import Doc, Span
from spacy.vocab import Vocab

from ..formats import native
from ..formats.atomic import write_bytes
from ..ml.words import MULTIWORD_TOKENS
from ..tokenizing.cutter import Cutter, plain
from ..tokenizing.cutting import Cutting
from ..tokenizing.multiwords import Words
from ..tokenizing.sentences import Paragraph
from ..util.spelling import INVISIBLE

Offsets = tuple[int, int]


class WordTokenizer:
    """`doc.text` is always the input. With `sentences`, it also marks where they start."""

    def __init__(self, vocab: Vocab, lang: str = "xx", sentences: bool = True) -> None:
        self.vocab, self.sentences = vocab, sentences
        self.use(Cutting(lang))

    @property
    def cutting(self) -> Cutting:
        return self.cutter.cutting

    def use(self, cutting: Cutting) -> None:
        self.cutter = Cutter(cutting)

    def initialize(
        self, get_examples: Callable[[], Any] | None = None, *, nlp: Any = None, source: Any = None
    ) -> None:
        """Cut as a lexicon's text or saved counts were cut, or as a CoNLL-U treebank is."""
        from .cuttings import cutting_of

        if source is not None:
            self.use(cutting_of(source, self.cutting.lang))

    def __call__(self, text: str) -> Doc:
        cleaned = plain(text)
        tokens = self.cutter.tokens(cleaned)
        spans = _locate(tokens, cleaned)
        spaces = [end < start for (_, end), (start, _) in pairwise([*spans, (len(text) + 1, 0)])]
        if len(cleaned) < len(text):
            spans = _with_invisible_marks(spans, text)
        doc, firsts = _make_doc(self.vocab, text, spans, self.cutter.words(tokens))
        if self.sentences and len(doc):
            starts = np.array(self.cutter.sentence_starts(Paragraph(tokens, spaces)), dtype=bool)
            marks = np.full(len(doc), -1)
            # White space belongs to the sentence before it, if there is one.
            marks[0] = marks[np.array(firsts, dtype=int)[starts][1:]] = 1
            doc.from_array([SENT_START], marks.astype(np.uint64))  # type: ignore[arg-type]
        return doc

    def pipe(self, texts: Iterable[str], batch_size: int = 1000) -> Iterator[Doc]:
        return map(self, texts)

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return native.pack("tokenizer", self.cutting.to_parts())

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> "WordTokenizer":
        return self._load(data)

    def to_disk(self, path: str | PathLike[str], *, exclude: Iterable[str] = ()) -> None:
        write_bytes(Path(path), self.to_bytes())

    def from_disk(
        self, path: str | PathLike[str], *, exclude: Iterable[str] = ()
    ) -> "WordTokenizer":
        return self._load(Path(path))

    def _load(self, source: Path | bytes) -> "WordTokenizer":
        with native.unpack("tokenizer", source) as parts:
            self.use(Cutting.from_parts(parts))
        return self


def _locate(tokens: list[str], text: str) -> list[Offsets]:
    spans, end = [], 0
    for token in tokens:
        start = text.index(token, end)
        end = start + len(token)
        spans.append((start, end))
    return spans


def _with_invisible_marks(spans: list[Offsets], text: str) -> list[Offsets]:
    """From places in the plain text to places in the input. A mark joins the token beside it."""
    places = [i for i, c in enumerate(text) if not INVISIBLE.match(c)] + [len(text)]
    widened, previous_end = [], 0
    for start, end in spans:
        first = max(places[start - 1] + 1 if start else 0, previous_end)
        previous_end = places[end]
        widened.append((first, previous_end))
    return widened


def _make_doc(
    vocab: Vocab, text: str, spans: list[Offsets], words: list[Words]
) -> tuple[Doc, list[int]]:
    """The Doc, and the place in it of each token's first word."""
    leading = text[: spans[0][0]] if spans else text
    pieces, spaces = [leading] * bool(leading), [False] * bool(leading)
    firsts, split = [], []
    following = [start for start, _ in spans[1:]] + [len(text)]
    for (start, end), next_start, forms in zip(spans, following, words, strict=False):
        firsts.append(len(pieces))
        # spaCy has no empty token, so a word with no letter left for it takes the space after.
        end += len(forms) == end - start + 1 and end < next_start
        if 1 < len(forms) <= end - start:
            split.append((len(pieces), forms))
            pieces += _share_letters(text[start:end], forms)
            spaces += [False] * (len(forms) - 1)
        else:
            pieces.append(text[start:end])
        spaces.append(end < next_start and text[end] == " ")
        if rest := text[end + spaces[-1] : next_start]:
            pieces.append(rest)
            spaces.append(False)
    doc = Doc(vocab, words=pieces, spaces=spaces)
    if split:
        _mark_multiword_tokens(doc, split)
    return doc, firsts


def _share_letters(token: str, forms: Words) -> list[str]:
    """From the end, each word takes as many letters as it has, leaving the others one at least."""
    pieces = []
    for earlier in range(len(forms) - 1, 0, -1):
        cut = max(len(token) - len(forms[earlier]), earlier)
        token, piece = token[:cut], token[cut:]
        pieces.append(piece)
    return [token, *reversed(pieces)]


def _mark_multiword_tokens(doc: Doc, split: list[tuple[int, Words]]) -> None:
    doc.spans[MULTIWORD_TOKENS] = [Span(doc, first, first + len(forms)) for first, forms in split]
    for first, forms in split:
        for i, form in enumerate(forms, first):
            doc[i].norm_ = form
