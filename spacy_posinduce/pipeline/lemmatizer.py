"""The component `posinduce_lemmatizer`."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, compress
from pathlib import Path
from typing import Any

from spacy.attrs import LEMMA, MORPH, POS, TAG
from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.scorer import Scorer
from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab

from ..files import native
from ..formats.notation import word_class
from ..lexicon.lemmas.model import Lemmas
from ..lexicon.lexicon import commonest_lemmas
from ..lexicon.storage import as_lexicon
from ..tokens.words import column, columns, form_keys, is_word
from ..util.spelling import normalize, visible
from .component import Component, NativeSaving
from .readings import reading_from_keys

Keys = tuple[int, int, int, int]  # a token's form, POS, tag and morph


class ReadingLemmatizer(NativeSaving, Component, Pipe):
    """Sets each word's lemma from its form and the reading that earlier components gave it.

    It learns in `initialize`, not by gradient. Where that met no lemma, it sets none.
    """

    _file_name = "lemmas"

    def __init__(self, name: str = "posinduce_lemmatizer", *, overwrite: bool = False) -> None:
        self.name, self.overwrite = name, overwrite
        self.lemmas = Lemmas({})

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]] | None = None,
        *,
        nlp: Language | None = None,
        lexicon: Any = None,
    ) -> None:
        """Learn from the examples' lemmas, and from those that a lexicon was given."""
        from ..lexicon.lemmas.fit import fit_lemmas

        docs = (example.reference for example in get_examples()) if get_examples else ()
        seen = Counter(
            (word, reading, doc.vocab.strings[lemma])
            for doc in docs
            for word, reading, lemma in _analyses(doc)
            if lemma and doc.vocab.strings[lemma] != "_"
        )
        given = commonest_lemmas(seen)
        if lexicon is not None and (listed := as_lexicon(lexicon).lemmas):
            given = _corrected(given, listed.given)
        self.lemmas = fit_lemmas(given) if given else Lemmas({})

    def _annotate(self, docs: list[Doc]) -> None:
        """Set the lemma of each word that has none, or with `overwrite` of every word."""
        if not self.lemmas.given:
            return
        is_due = is_word(*docs) & (self.overwrite | (column(docs, LEMMA) == 0))
        found: dict[Keys, int] = {}
        for token, keys in compress(zip(chain(*docs), _keys(docs), strict=True), is_due.tolist()):
            if keys not in found:
                lemma = self.lemmas.find(*_analysis(token.vocab, *keys))
                found[keys] = token.vocab.strings.add(lemma)
            token.lemma = found[keys]

    def score(self, examples: Iterable[Example], **settings: Any) -> dict[str, Any]:
        return Scorer.score_token_attr(examples, "lemma")

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return native.pack("lemmas", self.lemmas.to_parts())

    def _load(self, source: Path | bytes) -> None:
        with native.unpack("lemmas", source) as parts:
            self.lemmas = Lemmas.from_parts(parts)


def _corrected(
    seen: dict[tuple[str, str], str], listed: dict[tuple[str, str], str]
) -> dict[tuple[str, str], str]:
    """Merge two tables of lemmas by word and reading, with the lexicon's `listed` ones winning.

    They win for the whole part of speech, since a sheet may have corrected the training data.
    """
    known = {(word, word_class(reading)) for word, reading in listed}
    return listed | {
        (w, r): lemma for (w, r), lemma in seen.items() if (w, word_class(r)) not in known
    }


def _analyses(doc: Doc) -> Iterator[tuple[str, str, int]]:
    """Yield each word's form, its reading and the hash of its lemma."""
    rows = zip(_keys([doc]), column([doc], LEMMA).tolist(), strict=True)
    for keys, lemma in compress(rows, is_word(doc)):
        yield *_analysis(doc.vocab, *keys), lemma


def _keys(docs: list[Doc]) -> Iterator[Keys]:
    """Yield the hashes of each token's form, POS, tag and morph."""
    return zip(form_keys(*docs).tolist(), *columns(docs, [POS, TAG, MORPH]).tolist(), strict=True)


def _analysis(vocab: Vocab, form: int, pos: int, tag: int, morph: int) -> tuple[str, str]:
    """Convert a token's hashes to its form and reading. With a POS, the fine tag is left out."""
    reading = reading_from_keys(vocab, pos, 0 if pos else tag, morph)
    return normalize(visible(vocab.strings[form])), reading
