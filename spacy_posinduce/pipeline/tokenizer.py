"""The tokenizer `spacy-posinduce.Tokenizer.v1`: tokens, their words, and sentences."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from spacy.attrs import SENT_START
from spacy.language import Language
from spacy.tokens import Doc, Span
from spacy.vocab import Vocab

from ..doc.words import MULTIWORD_TOKENS
from ..files import native
from ..tokenizing.multiwords import Words
from ..tokenizing.scripts import plain
from ..tokenizing.segmenter import Offsets, Segmenter, locate, spaces_after
from ..tokenizing.sentences import Paragraph
from ..tokenizing.tokenization import Tokenization
from ..util.spelling import INVISIBLE
from .saving import NativeSaving
from .tokenizations import tokenization_of

TOKENIZER = "spacy-posinduce.Tokenizer.v1"


class WordTokenizer(NativeSaving):
    """`doc.text` is always the input. With `sentences`, it also marks where they start."""

    def __init__(self, vocab: Vocab, lang: str = "xx", sentences: bool = True) -> None:
        self.vocab, self.sentences = vocab, sentences
        self.use(Tokenization(lang))

    @property
    def tokenization(self) -> Tokenization:
        return self.segmenter.tokenization

    def use(self, tokenization: Tokenization) -> None:
        self.segmenter = Segmenter(tokenization)

    def initialize(
        self, get_examples: Callable[[], Any] | None = None, *, nlp: Any = None, source: Any = None
    ) -> None:
        """Tokenize as a lexicon's text or saved counts were, or as a CoNLL-U treebank is."""

        if source is not None:
            self.use(tokenization_of(source, self.tokenization.lang))

    def __call__(self, text: str) -> Doc:
        cleaned = plain(text)
        tokens = self.segmenter.tokens(cleaned)
        spans = locate(tokens, cleaned)
        spaces = spaces_after(spans)
        if len(cleaned) < len(text):
            spans = _with_invisible_marks(spans, text)
        doc, firsts = _make_doc(self.vocab, text, spans, self.segmenter.words(tokens))
        if self.sentences and len(doc):
            starts = np.array(self.segmenter.sentence_starts(Paragraph(tokens, spaces)), dtype=bool)
            marks = np.full(len(doc), -1)
            # White space belongs to the sentence before it, if there is one.
            marks[0] = marks[np.array(firsts, dtype=int)[starts][1:]] = 1
            doc.from_array([SENT_START], marks.astype(np.uint64))  # type: ignore[arg-type]
        return doc

    def pipe(self, texts: Iterable[str], batch_size: int = 1000) -> Iterator[Doc]:
        return map(self, texts)

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return native.pack("tokenizer", self.tokenization.to_parts())

    def _load(self, source: Path | bytes) -> None:
        with native.unpack("tokenizer", source) as parts:
            self.use(Tokenization.from_parts(parts))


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
    pieces, spaces = ([leading], [False]) if leading else ([], [])
    firsts, split = [], []
    following = [start for start, _ in spans[1:]] + [len(text)]
    for (start, end), next_start, forms in zip(spans, following, words, strict=False):
        firsts.append(len(pieces))
        # spaCy has no empty token, so a word with no letter left for it takes the space after.
        lacks_one_letter = len(forms) == end - start + 1
        if lacks_one_letter and end < next_start:
            end += 1
        if 1 < len(forms) <= end - start:
            split.append((len(pieces), forms))
            pieces += _share_letters(text[start:end], forms)
            spaces += [False] * (len(forms) - 1)
        else:
            pieces.append(text[start:end])
        gap = text[end:next_start]
        spaces.append(gap.startswith(" "))
        if rest := gap.removeprefix(" "):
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


def set_tokenization(nlp: Language, tokenization: Tokenization) -> None:
    """Give the pipeline our tokenizer, in its config too, so that it is saved and loaded."""
    if not isinstance(nlp.tokenizer, WordTokenizer):
        nlp.tokenizer = WordTokenizer(nlp.vocab)
        nlp.config["nlp"]["tokenizer"] = {"@tokenizers": TOKENIZER, "sentences": True}
    nlp.tokenizer.use(tokenization)
