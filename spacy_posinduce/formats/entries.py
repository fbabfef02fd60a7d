"""What every reader of a lexicon yields."""

from typing import NamedTuple

SOURCES = ("seed", "propagated", "guessed")


class Entry(NamedTuple):
    """One reading of one word, as a file gives it."""

    word: str
    attributes: str
    count_: int = 0
    confidence: float | None = None
    source: str = "seed"
    lemma: str = ""
