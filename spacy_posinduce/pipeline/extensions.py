"""The token extensions `lexicon_attributes`, `pos_confidence` and `head_confidence`."""

from collections.abc import Iterable
from itertools import chain

from spacy.tokens import Doc, Token

from ..formats import notation

POS_CONFIDENCE, HEAD_CONFIDENCE = "pos_confidence", "head_confidence"
_KEY = "posinduce_attributes"


def remember(doc: Doc, entries: Iterable[tuple[str, str]]) -> None:
    """Store pairs of a word and its attributes on the Doc, for `token._.lexicon_attributes`.

    Storing a value for each token instead is twice as slow.
    """
    found = dict(entries)
    # An earlier ruler's attributes stand beside this one's.
    for word, earlier in doc.user_data.get(_KEY, {}).items():
        found[word] = notation.standard(f"{earlier}|{found.get(word, '')}")
    doc.user_data[_KEY] = found


def lexicon_attributes(token: Token) -> list[str]:
    """List every attribute that the ruler's lexicon has for the token, as `Feature=Value`."""
    return list(notation.parse(token.doc.user_data.get(_KEY, {}).get(token.text, "")))


def set_confidences(docs: Iterable[Doc], name: str, chances: Iterable[float]) -> None:
    """Set the extension `name` on each token of the Docs, taking the chances in order."""
    for token, chance in zip(chain.from_iterable(docs), chances, strict=True):
        token._.set(name, chance)


Token.set_extension("lexicon_attributes", getter=lexicon_attributes, force=True)
Token.set_extension(POS_CONFIDENCE, default=None, force=True)
Token.set_extension(HEAD_CONFIDENCE, default=None, force=True)
