"""Converting between a token's POS, tag and morph and a reading in the lexicon's notation."""

from functools import lru_cache

from spacy.tokens import Token
from spacy.vocab import Vocab

from ..formats import notation


def reading_from_keys(vocab: Vocab, pos: int, tag: int, morph: int) -> str:
    """Build a reading from a token's POS, tag and morph, as `Doc.to_array` gives them."""
    strings = vocab.strings
    return _join(strings[pos], strings[tag], strings[morph])


@lru_cache(maxsize=2**14)
def split_reading(reading: str) -> tuple[str, str, str]:
    """Split a reading into its POS, its fine tag and its features."""
    pos, tag = ("".join(notation.values(reading, name)) for name in ("POS", "TAG"))
    features = (a for a in notation.parse(reading) if notation.feature_of(a) not in ("POS", "TAG"))
    return pos, notation.unescape_tag(tag), notation.render(features)


def set_reading(token: Token, reading: str) -> None:
    """Replace the token's POS, tag and morph with the reading's."""
    token.pos_, token.tag_, morph = split_reading(reading)
    token.set_morph(morph)  # type: ignore[attr-defined]


@lru_cache(maxsize=2**14)
def _join(pos: str, tag: str, morph: str) -> str:
    parts = [pos and f"POS={pos}", tag and f"TAG={notation.escape_tag(tag)}", morph]
    return notation.standard("|".join(parts))
