"""Counting on a Dask cluster. Workers read the files if they can, and else are sent the text."""

from collections.abc import Iterator
from functools import partial
from itertools import chain, islice
from pathlib import Path

from ..util.dask import Task, connect
from ..util.parallel import split_by_size
from ..util.progress import counted_progress
from .chunks import Counts
from .shards import Reader, Shard, read_shards, tally_here
from .tally import Tally
from .units import Splitter

_SHARDS_A_TASK = 4
# The more that a task counts, the less is left to add up here.
_MOST_BYTES_A_TASK = 2**26
_TASKS_A_THREAD = 4


def tally_on_dask(files: list[Path], read: Reader, splitter: Splitter, address: str) -> Tally:
    total = Tally()
    with connect(address) as cluster:
        whole, long = split_by_size(files, cluster.threads) if cluster.sees(files) else ([], files)
        groups = list(_groups(whole, cluster.threads))
        by_file = (_file_task(group, read, splitter) for group in groups)
        by_shard = _shard_tasks(read_shards(long, read, splitter), splitter)
        for counts in cluster.run(
            chain(counted_progress(by_file, len(groups), "Counting"), by_shard)
        ):
            total.add_counts(*counts)
    return total


def _groups(files: list[Path], threads: int) -> Iterator[list[Path]]:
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


def _file_task(files: list[Path], read: Reader, splitter: Splitter) -> Task[Counts]:
    work = partial(_count_files, files, read, splitter)
    return Task(work, work, files)


def _shard_tasks(shards: Iterator[Shard], splitter: Splitter) -> Iterator[Task[Counts]]:
    while some := list(islice(shards, _SHARDS_A_TASK)):
        work = partial(_count_shards, some, splitter)
        yield Task(work, work)


def _count_files(files: list[Path], read: Reader, splitter: Splitter) -> Counts:
    return tally_here(Tally(), read_shards(files, read, splitter), splitter).to_counts()


def _count_shards(shards: list[Shard], splitter: Splitter) -> Counts:
    return tally_here(Tally(), shards, splitter).to_counts()
