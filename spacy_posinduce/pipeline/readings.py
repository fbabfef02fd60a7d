"""Between a token's POS, tag and morph, and a reading in the lexicon's notation."""

from functools import lru_cache

from spacy.vocab import Vocab

from ..formats import notation


def reading_from_keys(vocab: Vocab, pos: int, tag: int, morph: int) -> str:
    """From the values that `Doc.to_array` gives."""
    strings = vocab.strings
    return _join(strings[pos], strings[tag], strings[morph])


@lru_cache(maxsize=2**14)
def _join(pos: str, tag: str, morph: str) -> str:
    parts = [pos and f"POS={pos}", tag and f"TAG={notation.escape_tag(tag)}", morph]
    return notation.standard("|".join(parts))
