"""What a lexicon holds about one word or one attribute."""

from typing import Any

import numpy as np

from ..util.errors import InputError
from ..util.spelling import normalize
from .lexicon import Lexicon

_CLUSTER_MATES = 8


def explain_word(lexicon: Lexicon, word: str) -> dict[str, Any]:
    """Return a word's readings and lemmas, with the related words and features that led to them."""
    match, readings = lexicon.match(word), lexicon.readings(word, guess=True)
    if match is None:
        raise InputError(f"{word!r} is not in the lexicon, and only a native lexicon can guess")
    listed = {i for i, _ in match.readings}
    found: dict[str, Any] = {
        "word": word,
        "source": readings[0].source,
        "readings": [(reading.attributes, reading.confidence) for reading in readings],
        "lemmas": [lexicon.lemma(word, reading.attributes) for reading in readings],
        "runners_up": [(lexicon.inventory[i], p) for i, p in match.scores if i not in listed],
        "related": [],
        "cluster": [],
        "evidence": [],
    }
    row = lexicon.row_of(word)
    if row is None:
        return found | _explain_guess(lexicon, normalize(word))
    if evidence := lexicon.evidence:
        clusters = evidence.clusters
        mates = np.flatnonzero((clusters == clusters[row]) & (clusters >= 0))
        found["related"] = [_described(lexicon, other) for other, _ in evidence.related[row]]
        found["cluster"] = [lexicon.words[i] for i in mates[mates != row][:_CLUSTER_MATES]]
        found["evidence"] = [(evidence.names[i], w) for i, w in evidence.by_word[row] if w > 0]
    return found


def explain_attribute(lexicon: Lexicon, attribute: str) -> dict[str, Any]:
    """Return the edge features that weigh most for and against an attribute, as in table 10.

    The table is that of Faruqui et al. (2016). Only a lexicon from the ising method has the
    weights.
    """
    evidence = lexicon.evidence
    if not evidence or not evidence.attributes:
        raise InputError("only a native lexicon from --method ising has weights on edge features")
    if attribute not in evidence.attributes:
        raise InputError(f"{attribute!r} is not one of {', '.join(evidence.attributes)}")
    strongest = evidence.by_attribute[evidence.attributes.index(attribute)]
    weights = [(evidence.names[i], w) for i, w in strongest]
    return {
        "attribute": attribute,
        "positive": [pair for pair in weights if pair[1] > 0],
        "negative": [pair for pair in reversed(weights) if pair[1] < 0],
    }


def _explain_guess(lexicon: Lexicon, word: str) -> dict[str, Any]:
    """Return the related words and the ending from which an unlisted word is guessed."""
    assert lexicon.guesser
    rows = dict.fromkeys([lexicon.find_case_variant(word), *lexicon.relatives(word)])
    kind, _, ending = lexicon.guesser.longest_ending(word).partition(" ")
    affix = f"shape {kind} with ending -{ending}" if ending else f"shape {kind}"
    return {
        "related": [_described(lexicon, row) for row in rows if row is not None],
        "evidence": [(affix, None)],
    }


def _described(lexicon: Lexicon, row: int) -> tuple[str, str, str]:
    """Return the word at a row, its best reading, and that reading's source."""
    best = lexicon.readings(lexicon.words[row])[0]
    return lexicon.words[row], best.attributes, best.source
