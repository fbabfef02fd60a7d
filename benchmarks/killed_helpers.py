"""Counts on a busy machine, while the processes that help are killed at random moments.

python benchmarks/killed_helpers.py TEXT [RUNS]

A count starts no process of its own. So half of the runs are on a local Dask cluster, and half
in the worker processes that training and `annotate` use. Each must be right, or a clear error.
"""

import random
import sys
import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import psutil
from distributed import LocalCluster

from spacy_posinduce import InputError, count_text
from spacy_posinduce.files import decoding
from spacy_posinduce.util.processes import process_map


@contextmanager
def killing_helpers(name: str, most_seconds: float) -> Iterator[Counter]:
    """Yield a count of outcomes. A helper is killed at least every so many seconds."""
    outcomes, done, rng = Counter(), threading.Event(), random.Random(0)

    def kill() -> None:
        while not done.wait(rng.uniform(0.5, most_seconds)):
            with suppress(psutil.Error, IndexError):
                children = psutil.Process().children(recursive=True)
                rng.choice(
                    [p for p in children if "resource_tracker" not in " ".join(p.cmdline())]
                ).kill()
                outcomes["helpers killed"] += 1

    threading.Thread(target=kill, daemon=True).start()
    yield outcomes
    done.set()
    print(name, dict(outcomes), flush=True)
    assert outcomes["helpers killed"], "the counts ended before any kill; give a longer text"


def digest(path: str, scheduler: str | None = None) -> str:
    return count_text(path, tokenized=True, scheduler=scheduler).digest


def main(path: str, runs: str = "200") -> None:
    expected, half = digest(path), range(int(runs) // 2)
    decoding.BLOCK_BYTES = 2**15
    options = {"n_workers": 2, "host": "127.0.0.1", "dashboard_address": None, "silence_logs": 50}
    with LocalCluster(**options) as cluster, killing_helpers("Dask", 4) as outcomes:
        for _ in half:
            assert digest(path, cluster.scheduler_address) == expected
            outcomes["right"] += 1
    with killing_helpers("Workers", 8) as outcomes:
        for _ in half:
            try:
                assert process_map(digest, [path] * 2, 2) == [expected] * 2
                outcomes["right"] += 1
            except InputError:
                outcomes["clear error"] += 1


if __name__ == "__main__":
    main(*sys.argv[1:])
