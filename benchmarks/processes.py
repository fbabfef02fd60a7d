"""Timing whole processes."""

import os
import subprocess
import sys
import time
from typing import NamedTuple

PYTHON = sys.executable
POSINDUCE = [PYTHON, "-m", "spacy_posinduce"]
# For Dask's LocalCluster.
CLUSTER = {
    "n_workers": 2,
    "threads_per_worker": 1,
    "host": "127.0.0.1",
    "dashboard_address": None,
    "silence_logs": 50,
}


class Cost(NamedTuple):
    seconds: float
    gigabytes: float  # the peak of the largest process
    processor_seconds: float


def measure(*command: object, cache: object = "off") -> Cost:
    environment = os.environ | {"POSINDUCE_CACHE": str(cache)}
    start = time.perf_counter()
    process = subprocess.Popen(
        list(map(str, command)),
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=environment,
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"failed: {' '.join(map(str, command))}")
    unit = 1 if sys.platform == "darwin" else 1024
    busy = usage.ru_utime + usage.ru_stime
    return Cost(time.perf_counter() - start, usage.ru_maxrss * unit / 1e9, busy)


def show(work: str, ours: Cost, peer: Cost, note: str = "") -> None:
    figures = f"{ours.seconds:.1f} s, {ours.gigabytes:.2f} GB | {peer.seconds:.1f} s"
    print(f"| {work} | {figures} | {peer.seconds / ours.seconds:.2f}x | {note} |", flush=True)
