"""A lexicon as patterns for spaCy's own AttributeRuler."""

from collections import defaultdict
from typing import Any

from ..lexicon.lexicon import Lexicon
from .decisions import Annotation, decide


def to_patterns(lexicon: Lexicon, threshold: float = 0.5) -> list[dict[str, Any]]:
    """Convert a lexicon to AttributeRuler patterns, with one list of words for each annotation.

    A pattern for each word would be hundreds of times slower.
    """
    words: defaultdict[Annotation, list[str]] = defaultdict(list)
    for word in lexicon:
        readings = [(reading.attributes, reading.confidence) for reading in lexicon.readings(word)]
        words[decide(readings, threshold)].append(word)
    return [
        {
            "patterns": [[{"ORTH": {"IN": members}}]],
            "attrs": {name.upper(): value for name, value in annotation._asdict().items() if value},
        }
        for annotation, members in words.items()
        if any(annotation)
    ]
