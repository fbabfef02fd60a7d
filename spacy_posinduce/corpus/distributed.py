"""Counting on a Dask cluster. Workers read the files if they can, and else are sent the text."""

from collections.abc import Iterator
from functools import partial
from itertools import chain, islice
from pathlib import Path

from ..util.dask import Task, connect
from ..util.parallel import split_by_size
from ..util.progress import counted_progress
from .shards import Reader, Shard, count_files, count_shards, read_shards
from .tally import Counts, Tally
from .units import Splitter

_SHARDS_A_TASK = 4
# The more that a task counts, the less is left to add up here.
_MOST_BYTES_A_TASK = 2**26
_TASKS_A_THREAD = 4


def count_on_dask(files: list[Path], read: Reader, splitter: Splitter, address: str) -> Counts:
    """Count the units and bigrams of text files on the Dask cluster at `address`."""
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
