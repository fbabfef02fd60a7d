"""Counts on a busy machine, while the processes that help are killed at random moments.

python benchmarks/killed_helpers.py TEXT [RUNS]

A count starts no process of its own. So half of the runs are on a local Dask cluster, and half
in the worker processes that training and `annotate` use. Each must be right, or a clear error.
"""

import os
import random
import signal
import sys
import threading
from collections import Counter
from contextlib import suppress

import psutil
from distributed import LocalCluster

from spacy_posinduce import InputError, count_text
from spacy_posinduce.formats import text_files
from spacy_posinduce.util.processes import process_map

SECONDS_BETWEEN_KILLS = (0.5, 12)


def kill_helpers(done: threading.Event, killed: list[int]) -> None:
    rng = random.Random(0)
    while not done.wait(rng.uniform(*SECONDS_BETWEEN_KILLS)):
        with suppress(psutil.Error, IndexError, ProcessLookupError):
            children = psutil.Process().children(recursive=True)
            victim = rng.choice([p for p in children if "tracker" not in " ".join(p.cmdline())])
            os.kill(victim.pid, signal.SIGKILL)
            killed.append(victim.pid)


def digest(path: str, scheduler: str | None = None) -> str:
    return count_text(path, tokenized=True, scheduler=scheduler).digest


def main(path: str, runs: str = "200") -> None:
    expected, outcomes, done, killed = digest(path), Counter(), threading.Event(), []
    text_files.BLOCK_BYTES = 2**15
    threading.Thread(target=kill_helpers, args=[done, killed], daemon=True).start()
    options = {"n_workers": 2, "host": "127.0.0.1", "dashboard_address": None, "silence_logs": 50}
    with LocalCluster(**options) as cluster:
        for _ in range(int(runs) // 2):
            outcomes[
                "right" if digest(path, cluster.scheduler_address) == expected else "WRONG"
            ] += 1
    for _ in range(int(runs) // 2):
        try:
            outcomes[
                "right" if process_map(digest, [path] * 2, 2) == [expected] * 2 else "WRONG"
            ] += 1
        except InputError:
            outcomes["clear error"] += 1
    done.set()
    print(dict(outcomes), f"with {len(killed)} helpers killed")
    sys.exit("WRONG" in outcomes)


if __name__ == "__main__":
    main(*sys.argv[1:])
