"""Counting the tokens of files of running text."""

import logging
from pathlib import Path

import numpy as np

from ..tokenizing.scripts import is_unspaced, plain
from ..util.errors import MAX_WORD_LENGTH, InputError
from .distributed import count_on_dask
from .shards import Reader, count_files
from .tally import Counts
from .units import Splitter

log = logging.getLogger(__name__)

# In a script with no spaces, a token as long as this is a phrase.
_PHRASE_LETTERS = 12


def count_units(
    files: list[Path], read: Reader, splitter: Splitter, scheduler: str | None = None
) -> Counts:
    """Count the units and bigrams of text files, here or on Dask. Refuse an overlong word."""
    if scheduler:
        units = count_on_dask(files, read, splitter, scheduler)
    else:
        units = count_files(files, read, splitter)
    # Before tokenizing, since spaCy's search for suffixes is quadratic in a chunk's length.
    if len(longest := max(units[0], key=len, default="")) > MAX_WORD_LENGTH:
        raise _too_long(longest, files, read)
    return units


def warn_if_unspaced(tokens: Counts, files: list[Path]) -> None:
    """Warn if much of the text is long tokens in a script that is written without spaces."""
    words, bigrams = tokens
    lengths = np.fromiter(map(len, words), int, len(words))
    letters = lengths * np.asarray(bigrams.sum(axis=1))[:-1]
    phrases = [i for i in np.flatnonzero(lengths >= _PHRASE_LETTERS) if is_unspaced(words[i])]
    if 3 * letters[phrases].sum() > letters.sum():
        log.warning(
            "%s has no spaces between its words, so whole phrases such as %r are counted as words. "
            "Segment it first and pass --tokenized, name a --lang that spaCy can segment, "
            "or give a treebank as the seed",
            ", ".join(map(str, files[:3])),
            words[phrases[0]][:40],
        )


def _too_long(word: str, files: list[Path], read: Reader) -> InputError:
    """Build the error for an overlong word, searching the files for its line."""
    cause = f"the word that starts {word[:20]!r} is over {MAX_WORD_LENGTH:,} characters long"
    for path in files:
        line = 1
        for block in map(plain, read(path)):
            if word in block:
                return InputError(cause, path, line + block.count("\n", 0, block.index(word)))
            line += block.count("\n")
    return InputError(cause, ", ".join(map(str, files)))
