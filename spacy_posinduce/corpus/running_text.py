"""Counting the tokens of files of running text."""

import logging
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from ..tokenizing.scripts import is_unspaced, plain
from ..util.errors import MAX_WORD_LENGTH, InputError
from ..util.progress import SECONDS_BETWEEN_REPORTS
from .chunks import Counts
from .distributed import tally_on_dask
from .shards import Shard, split_shards, tally_here
from .tally import Tally
from .units import Splitter

log = logging.getLogger(__name__)

Reader = Callable[[Path], Iterator[str]]

# In a script with no spaces, a token as long as this is a phrase.
_PHRASE_LETTERS = 12


def count_units(
    files: list[Path], read: Reader, splitter: Splitter, scheduler: str | None = None
) -> Counts:
    shards = _shards(files, read, splitter)
    if scheduler:
        units = tally_on_dask(shards, splitter, scheduler).to_counts()
    else:
        units = tally_here(Tally(), shards, splitter).to_counts()
    # Before tokenizing, since spaCy's search for suffixes is quadratic in a chunk's length.
    if len(longest := max(units[0], key=len, default="")) > MAX_WORD_LENGTH:
        raise _too_long(longest, files, read)
    return units


def _shards(files: list[Path], read: Reader, splitter: Splitter) -> Iterator[Shard]:
    reported = time.monotonic()
    for path in files:
        characters = 0
        for shard in split_shards(map(plain, read(path)), splitter):
            yield shard
            characters += len(shard.text)
            if time.monotonic() > reported + SECONDS_BETWEEN_REPORTS:
                log.info("Reading %s: %s characters", path, f"{characters:,}")
                reported = time.monotonic()


def warn_if_unspaced(tokens: Counts, files: list[Path]) -> None:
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
    cause = f"the word that starts {word[:20]!r} is over {MAX_WORD_LENGTH:,} characters long"
    for path in files:
        line = 1
        for block in map(plain, read(path)):
            if word in block:
                return InputError(cause, path, line + block.count("\n", 0, block.index(word)))
            line += block.count("\n")
    return InputError(cause, ", ".join(map(str, files)))
