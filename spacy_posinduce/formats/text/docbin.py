"""spaCy's DocBin."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from ...files.decoding import open_bytes
from ...util.errors import InputError
from ..annotated.conllu import Record, Token

if TYPE_CHECKING:
    from spacy.tokens import Doc


def read_words(path: Path, encoding: str | None = None) -> Iterator[Record]:
    """Stream each sentence as bare words, leaving out tokens that are only white space."""
    for doc in read_docs(path):
        for sentence in doc.sents if doc.has_annotation("SENT_START") else [doc]:
            forms = (" ".join(token.text.split()) for token in sentence)
            yield Record([Token(form) for form in forms if form])


def read_docs(path: Path) -> Iterator["Doc"]:
    """Stream the file's Docs, or raise an InputError if it is no DocBin."""
    from spacy.tokens import DocBin
    from spacy.vocab import Vocab

    with open_bytes(path) as file:
        data = file.read()
    try:
        yield from DocBin().from_bytes(data).get_docs(Vocab())
    except (ValueError, LookupError, TypeError) as error:
        raise InputError(f"is not a spaCy DocBin ({error})", path) from None
