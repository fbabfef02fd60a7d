"""Counting or annotating, while the processes that help are killed at random moments.

python benchmarks/killed_helpers.py TEXT RUNS [PIPELINE]

With a pipeline, each run annotates the text on a local Dask cluster. Without, it counts: half of
the runs on such a cluster, and half in the worker processes that training and `annotate` use.
Each must be right, or a clear error.
"""

import random
import sys
import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import dask
import psutil
from distributed import LocalCluster
from processes import CLUSTER

from spacy_posinduce import InputError, count_text
from spacy_posinduce.annotation import analysis
from spacy_posinduce.annotation.annotate import annotate_files
from spacy_posinduce.annotation.writing import Pipeline
from spacy_posinduce.files import decoding
from spacy_posinduce.util.processes import process_map


def lasting_cluster() -> LocalCluster:
    """Start a local Dask cluster that keeps replacing its killed workers.

    By default, Dask gives up for good a killed worker that is down again 15 seconds later.
    """
    dask.config.set({"distributed.deploy.lost-worker-timeout": "1 day"})
    return LocalCluster(**CLUSTER)


def helpers(cluster: LocalCluster | None) -> list[psutil.Process]:
    """List the processes that may be killed: the cluster's workers, or else our own children.

    Only workers that have started count, since Dask may not replace one that dies as it starts.
    """
    if cluster is None:
        children = psutil.Process().children(recursive=True)
        return [p for p in children if "resource_tracker" not in " ".join(p.cmdline())]
    started = cluster.scheduler.workers
    return [psutil.Process(n.pid) for n in cluster.workers.values() if n.worker_address in started]


@contextmanager
def killing_helpers(most_seconds: float, cluster: LocalCluster | None = None) -> Iterator[Counter]:
    """Kill a random worker at least every `most_seconds`, and yield a Counter for the outcomes."""
    outcomes, done, rng = Counter(), threading.Event(), random.Random(0)

    def kill() -> None:
        while not done.wait(rng.uniform(0.5, most_seconds)):
            with suppress(psutil.Error, IndexError):
                rng.choice(helpers(cluster)).kill()
                outcomes["helpers killed"] += 1

    threading.Thread(target=kill, daemon=True).start()
    yield outcomes
    done.set()
    print("Dask" if cluster else "Workers", dict(outcomes), flush=True)
    assert outcomes["helpers killed"], "the runs ended before any kill; give a longer text"


def digest(path: str, scheduler: str | None = None) -> str:
    return count_text(path, tokenized=True, scheduler=scheduler).digest


def annotate(path: str, runs: int, pipeline: str) -> None:
    def sentences(scheduler: str | None = None) -> list[str]:
        return list(annotate_files(Pipeline(pipeline), [Path(path)], jobs=1, scheduler=scheduler))

    analysis._CHARACTERS_A_BATCH = 5000  # so that a short text is many tasks
    expected = sentences()
    with lasting_cluster() as cluster, killing_helpers(10, cluster) as outcomes:
        for _ in range(runs):
            assert sentences(cluster.scheduler_address) == expected
            outcomes["right"] += 1


def count(path: str, runs: int) -> None:
    expected, half = digest(path), range(runs // 2)
    decoding.BLOCK_BYTES = 2**15
    with lasting_cluster() as cluster, killing_helpers(4, cluster) as outcomes:
        for _ in half:
            assert digest(path, cluster.scheduler_address) == expected
            outcomes["right"] += 1
    with killing_helpers(8) as outcomes:
        for _ in half:
            try:
                assert process_map(digest, [path] * 2, 2) == [expected] * 2
                outcomes["right"] += 1
            except InputError:
                outcomes["clear error"] += 1


if __name__ == "__main__":
    text, runs, *pipeline = sys.argv[1:]
    (annotate if pipeline else count)(text, int(runs), *pipeline)
