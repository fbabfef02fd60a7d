"""Counting the tokens of files of running text, here or on a Dask cluster."""

import logging
from collections.abc import Iterator
from functools import partial
from itertools import chain, islice
from pathlib import Path

import numpy as np

from ..tokenizing.scripts import is_unspaced, plain
from ..util.dask import Task, connect
from ..util.errors import MAX_WORD_LENGTH, InputError
from ..util.parallel import split_by_size
from ..util.progress import counted_progress
from .shards import Reader, Shard, Splitter, count_files, count_shards, read_shards
from .tally import Counts, Tally

log = logging.getLogger(__name__)

# In a script with no spaces, a token as long as this is a phrase.
_PHRASE_LETTERS = 12
_SHARDS_A_TASK = 4
# The more that a task counts, the less is left to add up here.
_MOST_BYTES_A_TASK = 2**26
_TASKS_A_THREAD = 4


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


def count_on_dask(files: list[Path], read: Reader, splitter: Splitter, address: str) -> Counts:
    """Count the units and bigrams of text files on the Dask cluster at `address`.

    Workers read the files if they can, and else are sent the text.
    """
    total = Tally()
    with connect(address) as cluster:
        whole, long = split_by_size(files, cluster.threads) if cluster.sees(files) else ([], files)
        by_file = []
        for group in _groups(whole, cluster.threads):
            work = partial(count_files, group, read, splitter)
            by_file.append(Task(work, work, group))
        by_shard = _shard_tasks(read_shards(long, read, splitter), splitter)
        tasks = chain(counted_progress(by_file, len(by_file), "Counting"), by_shard)
        for counts in cluster.run(tasks):
            total.add_counts(*counts)
    return total.to_counts()


def _groups(files: list[Path], threads: int) -> Iterator[list[Path]]:
    """Group files by size, so that each of the cluster's threads gets a few tasks."""
    sizes = [path.stat().st_size for path in files]
    enough = min(sum(sizes) / threads / _TASKS_A_THREAD, _MOST_BYTES_A_TASK)
    group, total = [], 0
    for path, size in zip(files, sizes, strict=True):
        group.append(path.absolute())
        total += size
        if total >= enough:
            yield group
            group, total = [], 0
    if group:
        yield group


def _shard_tasks(shards: Iterator[Shard], splitter: Splitter) -> Iterator[Task[Counts]]:
    """Yield Dask tasks that each count a few of the shards."""
    while some := list(islice(shards, _SHARDS_A_TASK)):
        work = partial(count_shards, some, splitter)
        yield Task(work, work)
