"""`token._.lexicon_attributes`."""

from spacy.tokens import Token

from ..formats import notation

EXTENSION = "lexicon_attributes"


def lexicon_attributes(token: Token) -> list[str]:
    """Every attribute that the ruler's lexicon lists for the token, as `Feature=Value`."""
    stored: dict = token.doc.user_data
    return list(notation.parse(stored.get(("._.", EXTENSION, token.idx, None), "")))


Token.set_extension(EXTENSION, getter=lexicon_attributes, force=True)
