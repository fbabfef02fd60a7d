"""Pieces of text that can be counted in any order and anywhere, with or without Dask."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from ..util.errors import InputError
from .tally import BOUNDARY, Tally
from .tokenizing import Splitter

_TAIL_CHARACTERS = 20_000
_SHARDS_A_TASK = 4
_TASKS_A_THREAD = 2
_CONNECT_SECONDS = 15


class Shard(NamedTuple):
    """A block of text with the unit before it, so that no bigram is lost at the cut."""

    previous: str
    text: str


def cut_shards(blocks: Iterable[str], splitter: Splitter) -> Iterator[Shard]:
    previous = BOUNDARY
    for block in blocks:
        yield Shard(previous, block)
        previous = [previous, *_last_units(block, splitter)][-1]
    yield Shard(previous, "\n")


def tally_here(tally: Tally, shards: Iterable[Shard], splitter: Splitter) -> Tally:
    for previous, text in shards:
        units, places = splitter.interned_units(text)
        tally.add_tokens([*units, previous], np.append(len(units), places))
    return tally


def tally_on_dask(total: Tally, shards: Iterator[Shard], splitter: Splitter, address: str) -> Tally:
    """This process reads and adds up, so workers need no shared disk and hold no state."""
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise InputError('--scheduler needs Dask: install our "dask" extra') from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address} ({error})") from None
    with client:
        running = as_completed(loop=client.loop)
        while task := list(islice(shards, _SHARDS_A_TASK)):
            # The text travels inside the task, so the scheduler can run it again if a worker dies.
            running.add(client.submit(partial(_count_shards, task, splitter), pure=False))
            while running.count() >= _TASKS_A_THREAD * max(sum(client.nthreads().values()), 1):
                total.add_counts(*next(running).result())
        for future in running:
            total.add_counts(*future.result())
    return total


def _count_shards(shards: list[Shard], splitter: Splitter) -> tuple[list[str], Any]:
    return tally_here(Tally(), shards, splitter).to_counts()


def _last_units(block: str, splitter: Splitter) -> list[str]:
    if block.endswith("\n"):
        return [BOUNDARY]
    last_line = block[block.rfind("\n") + 1 :] if block.strip() else block
    tail = last_line.rstrip(" ")[-_TAIL_CHARACTERS:] if splitter.at_spaces else last_line
    units = splitter.units(tail)
    return units or ([BOUNDARY] if "\n" in block else [])
