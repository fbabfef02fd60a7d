"""`token._.lexicon_attributes`."""

from collections.abc import Iterable

from spacy.tokens import Doc, Token

from ..formats import notation

_KEY = "posinduce_attributes"


def remember(doc: Doc, entries: Iterable[tuple[str, str]]) -> None:
    """Keep the attributes of the Doc's words with it. A value for each token is twice as slow."""
    found = dict(entries)
    # An earlier ruler's attributes stand beside this one's.
    for word, earlier in doc.user_data.get(_KEY, {}).items():
        found[word] = notation.standard(f"{earlier}|{found.get(word, '')}")
    doc.user_data[_KEY] = found


def lexicon_attributes(token: Token) -> list[str]:
    """Every attribute that the ruler's lexicon lists for the token, as `Feature=Value`."""
    return list(notation.parse(token.doc.user_data.get(_KEY, {}).get(token.text, "")))


Token.set_extension("lexicon_attributes", getter=lexicon_attributes, force=True)
