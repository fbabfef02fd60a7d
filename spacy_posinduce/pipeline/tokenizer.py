"""The tokenizer `spacy-posinduce.Tokenizer.v1`: tokens, their words, and sentences."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import methodcaller
from pathlib import Path
from typing import Any

import numpy as np
from spacy.attrs import NORM, ORTH, SENT_START
from spacy.language import Language
from spacy.scorer import Scorer
from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab

from ..files import native
from ..tokenizing.multiwords import Words
from ..tokenizing.scripts import plain
from ..tokenizing.segmenter import Offsets, Segmenter, locate, spaces_after
from ..tokenizing.sentence_rules import Paragraph
from ..tokenizing.tokenization import Tokenization
from ..util.spelling import INVISIBLE
from .component import NativeSaving
from .docs import make_doc
from .tokenizations import tokenization_of

TOKENIZER = "spacy-posinduce.Tokenizer.v1"


class WordTokenizer(NativeSaving):
    """Splits text into words, and with `sentences` marks those too. `doc.text` is the input."""

    def __init__(self, vocab: Vocab, lang: str = "xx", sentences: bool = True) -> None:
        self.vocab, self.sentences = vocab, sentences
        self.use(Tokenization(lang))

    @property
    def tokenization(self) -> Tokenization:
        return self.segmenter.tokenization

    def use(self, tokenization: Tokenization) -> None:
        """Tokenize in this way from now on."""
        self.segmenter = Segmenter(tokenization)

    def initialize(
        self, get_examples: Callable[[], Any] | None = None, *, nlp: Any = None, source: Any = None
    ) -> None:
        """Take the tokenization of `source`: a lexicon, counts, a pipeline or a treebank."""
        if source is not None:
            self.use(tokenization_of(source, self.tokenization.lang))

    def add_special_case(self, string: str, substrings: Iterable[Any]) -> None:
        """Split `string` into these pieces from now on, given as strings or as spaCy's dicts.

        If the pieces do not spell it, as with a NORM, they are the words of a multiword token.
        """
        pieces = [piece if isinstance(piece, str) else _form_of(piece) for piece in substrings]
        self.use(self.tokenization.with_special_case(string, pieces))

    def explain(self, text: str) -> list[tuple[str, str]]:
        """List the text's words as pairs: the kind of rule that made the token, and the word."""
        tokenization, tokens = self.tokenization, self.segmenter.tokens(plain(text))
        usual = (
            "SPACE" if tokenization.tokenized else "LEARNT" if tokenization.boundaries else "RULES"
        )
        explained = []
        for token, words in zip(tokens, self.segmenter.words(tokens), strict=True):
            reasons = {
                "SPECIAL": tokenization.special_case(token) is not None,
                "MULTIWORD": len(words) > 1,
                "LISTED": token in tokenization.whole or token in tokenization.spaced,
            }
            reason = next((name for name, holds in reasons.items() if holds), usual)
            explained += [(reason, word) for word in words]
        return explained

    def score(self, examples: Iterable[Example], **settings: Any) -> dict[str, Any]:
        """Score the examples' tokens, and their sentences if this tokenizer marks them."""
        examples = list(examples)
        self._warn_if_glued(examples)
        scores = Scorer.score_tokenization(examples)
        if self.sentences:
            is_marked = methodcaller("has_annotation", "SENT_START")
            scores |= Scorer.score_spans(examples, "sents", has_annotation=is_marked)
        return scores

    def _warn_if_glued(self, examples: list[Example]) -> None:
        """Warn if gold has a multiword token's words run together, as `diil` for `del`.

        `spacy convert` writes them so, and no real text has them.
        """
        listed = self.tokenization.multiwords.listed if self.tokenization.multiwords else {}
        glued = {"".join(words) for words in listed.values()} - set(listed)
        suspects = ((eg, t) for eg in examples for t in eg.predicted if t.lower_ in glued)
        if found := [t.text for eg, t in suspects if eg.alignment.x2y.lengths[t.i] > 1]:
            warnings.warn(
                f"The gold data runs the words of multiword tokens together, as in {found[0]!r}, "
                "so the scores are too low. Make it with `posinduce convert`, not `spacy convert`",
                stacklevel=2,
            )

    def __call__(self, text: str, may_pad: bool = False) -> Doc:
        """Tokenize a text. With `may_pad`, a token with fewer letters than words is padded."""
        return self.join([text], may_pad)[0]

    def join(self, texts: Sequence[str], may_pad: bool = False) -> tuple[Doc, list[int]]:
        """Tokenize each text by itself into one Doc, and also count the sentences of each."""
        spans: list[Offsets] = []
        words: list[Words] = []
        starts: list[bool] = []
        counts, offset = [], 0
        for text in texts:
            tokens, own, spaces = self._tokens(text)
            spans += [(start + offset, end + offset) for start, end in own] if offset else own
            words += self.segmenter.words(tokens)
            marks = (
                self.segmenter.sentence_starts(Paragraph(tokens, spaces)) if self.sentences else []
            )
            starts += marks
            counts.append(sum(marks))
            offset += len(text)
        doc, firsts = make_doc(self.vocab, "".join(texts), spans, words, may_pad)
        if self.sentences and len(doc):
            column = np.full(len(doc), -1)
            # White space belongs to the sentence before it, if there is one.
            column[0] = column[np.array(firsts, int)[np.array(starts, bool)][1:]] = 1
            doc.from_array([SENT_START], column.astype(np.uint64))  # type: ignore[arg-type]
        return doc, counts

    def _tokens(self, text: str) -> tuple[list[str], list[Offsets], list[bool]]:
        """Return a text's tokens, their places in it, and whether a space follows each."""
        cleaned = plain(text)
        tokens = self.segmenter.tokens(cleaned)
        spans = locate(tokens, cleaned)
        spaces = spaces_after(spans)
        return (
            tokens,
            _with_invisible_marks(spans, text) if len(cleaned) < len(text) else spans,
            spaces,
        )

    def pipe(self, texts: Iterable[str], batch_size: int = 1000) -> Iterator[Doc]:
        return map(self, texts)

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return native.pack("tokenizer", self.tokenization.to_parts())

    def _load(self, source: Path | bytes) -> None:
        with native.unpack("tokenizer", source) as parts:
            self.use(Tokenization.from_parts(parts))


def _form_of(piece: dict[Any, str]) -> str:
    """Return the NORM of a piece of a spaCy special case, or else its ORTH."""
    return next((piece[key] for key in ("NORM", NORM, "ORTH", ORTH) if key in piece), "")


def _with_invisible_marks(spans: list[Offsets], text: str) -> list[Offsets]:
    """Convert token offsets in the text without its invisible marks to offsets in `text`.

    Each mark joins the token beside it.
    """
    places = [i for i, c in enumerate(text) if not INVISIBLE.match(c)] + [len(text)]
    widened, previous_end = [], 0
    for start, end in spans:
        first = max(places[start - 1] + 1 if start else 0, previous_end)
        previous_end = places[end]
        widened.append((first, previous_end))
    return widened


def set_tokenization(nlp: Language, tokenization: Tokenization) -> None:
    """Give the pipeline our tokenizer, in its config too, so that it is saved and loaded."""
    if not isinstance(nlp.tokenizer, WordTokenizer):
        nlp.tokenizer = WordTokenizer(nlp.vocab)
        nlp.config["nlp"]["tokenizer"] = {"@tokenizers": TOKENIZER, "sentences": True}
    nlp.tokenizer.use(tokenization)
