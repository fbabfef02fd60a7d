"""Counting on a Dask cluster. This process reads and adds up, so workers need no shared disk."""

import logging
from collections.abc import Iterator
from concurrent.futures import CancelledError
from functools import partial
from itertools import chain, islice
from typing import Any

from ..util.errors import InputError
from .shards import Shard, tally_here
from .tally import Tally
from .units import Splitter

log = logging.getLogger(__name__)

_SHARDS_A_TASK = 4
_TASKS_A_THREAD = 2
_CONNECT_SECONDS = 15
# A task takes seconds, so a cluster that is silent for this long has no worker left.
_PATIENCE_SECONDS = 120


def tally_on_dask(shards: Iterator[Shard], splitter: Splitter, address: str) -> Tally:
    """Whatever the cluster fails to count is counted here."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError('--scheduler needs Dask: install our "dask" extra') from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address} ({error})") from None
    total, unfinished = Tally(), dict[Any, list[Shard]]()
    with client:
        try:
            _count_remotely(client, shards, splitter, total, unfinished)
        except (OSError, TimeoutError, CancelledError, KilledWorker) as error:
            log.warning("The cluster at %s failed (%r); counting the rest here", address, error)
    return tally_here(total, chain(*unfinished.values(), shards), splitter)


def _count_remotely(
    client: Any,
    shards: Iterator[Shard],
    splitter: Splitter,
    total: Tally,
    unfinished: dict[Any, list[Shard]],
) -> None:
    """Keeps `unfinished` up to date, by future, so that a failure loses no shard."""
    most = _TASKS_A_THREAD * max(sum(client.nthreads().values()), 1)
    while task := list(islice(shards, _SHARDS_A_TASK)):
        unfinished[None] = task
        # The text travels inside the task, so the scheduler can run it again if a worker dies.
        future = client.submit(partial(_count_shards, task, splitter), pure=False)
        unfinished[future] = unfinished.pop(None)
        if len(unfinished) >= most:
            _add_oldest(total, unfinished)
    while unfinished:
        _add_oldest(total, unfinished)


def _add_oldest(total: Tally, unfinished: dict[Any, list[Shard]]) -> None:
    future = next(iter(unfinished))
    total.add_counts(*future.result(timeout=_PATIENCE_SECONDS))
    del unfinished[future]


def _count_shards(shards: list[Shard], splitter: Splitter) -> tuple[list[str], Any]:
    return tally_here(Tally(), shards, splitter).to_counts()
