"""Splitting text into units, and into pieces that can be counted in any order and anywhere."""

import logging
import time
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..tokenizing.scripts import plain
from ..tokenizing.segmenter import Segmenter
from ..util.parallel import read_ahead
from ..util.progress import SECONDS_BETWEEN_REPORTS
from .interning import intern_tokens
from .tally import BOUNDARY, Counts, Tally

log = logging.getLogger(__name__)

# Stands for the space in a rule such as Spanish "EE. UU.", to keep the chunk in one piece.
# The readers take this character out of all text.
GLUE = "\ufeff"
# Each costs a pass over the text, so with more it is quicker to tokenize line by line.
_MOST_GLUED = 100
_TAIL_CHARACTERS = 20_000

Reader = Callable[[Path], Iterator[str]]


class Splitter:
    """Splits text into units to count: chunks between spaces if it can, and otherwise tokens.

    Chunks will not do where the tokenizer needs to see across spaces.
    """

    def __init__(self, segmenter: Segmenter) -> None:
        spaced = segmenter.spaced_words.words
        self.at_spaces = segmenter.works_by_chunks and len(spaced) <= _MOST_GLUED
        self.segmenter = segmenter
        self._spaced_rules = sorted(spaced, key=lambda word: (-len(word), word))

    def units(self, text: str) -> list[str]:
        """Split text into units, with BOUNDARY for each line end."""
        if self.at_spaces:
            return self._spaced(text).split()
        lines = ([*self.segmenter.tokens(line), BOUNDARY] for line in text.split("\n"))
        return list(chain.from_iterable(lines))[:-1]

    def interned_units(self, text: str) -> tuple[list[str], np.ndarray]:
        """Split text as `units` does, and return a list of strings and each unit's index in it."""
        if self.at_spaces:
            return intern_tokens(self._spaced(text))
        units = self.units(text)
        return units, np.arange(len(units))

    def _spaced(self, text: str) -> str:
        """Put GLUE for the spaces inside listed words, and a spaced BOUNDARY for each line end."""
        for rule in self._spaced_rules:
            text = text.replace(rule, rule.replace(" ", GLUE))
        return text.replace("\n", f" {BOUNDARY} ")


class Shard(NamedTuple):
    """A block of text with the unit before it, so that no bigram is lost at the cut."""

    previous: str
    text: str


def count_files(files: list[Path], read: Reader, splitter: Splitter) -> Counts:
    """Count the units and bigrams of text files in this process."""
    return count_shards(read_shards(files, read, splitter), splitter)


def read_shards(files: list[Path], read: Reader, splitter: Splitter) -> Iterator[Shard]:
    """Stream text files as shards, and log the progress through a long one."""
    reported = time.monotonic()
    for path in files:
        characters = 0
        for shard in split_shards(map(plain, read(path)), splitter):
            yield shard
            characters += len(shard.text)
            if time.monotonic() > reported + SECONDS_BETWEEN_REPORTS:
                log.info("Reading %s: %s characters", path, f"{characters:,}")
                reported = time.monotonic()


def split_shards(blocks: Iterable[str], splitter: Splitter) -> Iterator[Shard]:
    """Pair each block of one file with the unit before it, and end with a line break."""
    previous = BOUNDARY
    for block in blocks:
        yield Shard(previous, block)
        previous = [previous, *_last_units(block, splitter)][-1]
    yield Shard(previous, "\n")


def count_shards(shards: Iterable[Shard], splitter: Splitter) -> Counts:
    """Count the units and bigrams of shards in this process."""
    tally = Tally()
    split = ((previous, *splitter.interned_units(text)) for previous, text in shards)
    # A language's own segmenter may not bear being called from another thread.
    for previous, units, places in read_ahead(split) if splitter.at_spaces else split:
        tally.add_tokens([*units, previous], np.append(len(units), places))
    return tally.to_counts()


def _last_units(block: str, splitter: Splitter) -> list[str]:
    """Return the units at a block's end, without splitting all of it; none if it is only spaces."""
    if block.endswith("\n"):
        return [BOUNDARY]
    last_line = block[block.rfind("\n") + 1 :] if block.strip() else block
    tail = last_line.rstrip(" ")[-_TAIL_CHARACTERS:] if splitter.at_spaces else last_line
    units = splitter.units(tail)
    return units or ([BOUNDARY] if "\n" in block else [])
