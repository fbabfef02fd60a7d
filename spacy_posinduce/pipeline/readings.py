"""Converting a token's POS, tag and morph to a reading in the lexicon's notation."""

from functools import lru_cache

from spacy.vocab import Vocab

from ..formats import notation


def reading_from_keys(vocab: Vocab, pos: int, tag: int, morph: int) -> str:
    """Build a reading from a token's POS, tag and morph, as `Doc.to_array` gives them."""
    strings = vocab.strings
    return _join(strings[pos], strings[tag], strings[morph])


@lru_cache(maxsize=2**14)
def _join(pos: str, tag: str, morph: str) -> str:
    parts = [pos and f"POS={pos}", tag and f"TAG={notation.escape_tag(tag)}", morph]
    return notation.standard("|".join(parts))
