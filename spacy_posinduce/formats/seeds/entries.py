"""What every reader of a lexicon yields."""

from enum import Enum, auto
from typing import NamedTuple

SOURCES = ("seed", "propagated", "guessed")


class Kind(Enum):
    """What sort of evidence a seed is, which decides how it merges with other seeds."""

    TABLE = auto()  # somebody's verdict on each word: it corrects the seeds before it
    TEXT = auto()  # what was seen in annotated text
    DICTIONARY = auto()  # what is possible


class Entry(NamedTuple):
    """One reading of one word, as a file gives it."""

    word: str
    attributes: str
    count_: int = 0
    confidence: float | None = None
    source: str = "seed"
    lemma: str = ""
