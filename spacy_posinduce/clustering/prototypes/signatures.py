"""Abend et al.'s morphological classes (section 4.1)."""

from collections import defaultdict

import numpy as np

from ...relations.segmentation import Segments, segment
from ...util.matrices import number_keys
from ...util.spelling import is_alphabetic, is_letter


def morphological_classes(
    types: list[str], capitalised: np.ndarray, morphology: bool, random_seed: int
) -> np.ndarray:
    """Group the types by capitalisation, affix signature or symbols, and return each one's class.

    A type that has none of these is alone in its class.
    """
    keys: dict[str, object] = {}
    if morphology:
        words = list(filter(is_alphabetic, types))
        keys = dict(zip(words, signature_keys(segment(words, random_seed)), strict=True))
        keys |= {word: symbols for word in types if (symbols := _symbols(word))}
    pairs = enumerate(zip(types, capitalised.tolist(), strict=True))
    return number_keys(
        "capitalised" if capital else keys.get(word) or i for i, (word, capital) in pairs
    )


def signature_keys(analyses: list[Segments]) -> list[object]:
    """Return a key for each word: the set of affixes that its stem takes, and its own affixes.

    The key is None for a compound, a word with no affix, and a word whose stem no other word has.
    """
    affixes_of = defaultdict(set)
    for prefixes, stems, suffixes in analyses:
        affixes_of[stems].add((prefixes, suffixes))
    signatures = {stems: frozenset(affixes) for stems, affixes in affixes_of.items()}
    return [
        (signatures[stems], prefixes, suffixes)
        if len(stems) == 1 and (prefixes or suffixes) and len(signatures[stems]) > 1
        else None
        for prefixes, stems, suffixes in analyses
    ]


def _symbols(word: str) -> tuple[str, ...]:
    """Return the word's characters that are neither letters nor digits."""
    return tuple(c for c in word if not c.isalnum() and not is_letter(c))
