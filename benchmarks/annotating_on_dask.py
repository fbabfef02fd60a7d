"""`posinduce annotate --scheduler` with one local worker and with two, and the caller's share.

python benchmarks/annotating_on_dask.py PIPELINE TEXT
"""

import filecmp
import sys
import tempfile
import time
from pathlib import Path

from distributed import Client, LocalCluster
from processes import CLUSTER, POSINDUCE, Cost, measure


def annotate(pipeline: str, text: str, workers: int, output: Path) -> Cost:
    with LocalCluster(**CLUSTER | {"n_workers": workers}) as cluster, Client(cluster) as client:
        before = sum(client.run(time.process_time).values())
        options = ["--text", text, "--scheduler", cluster.scheduler_address, "-o", output]
        caller = measure(*POSINDUCE, "annotate", pipeline, *options)
        busy = sum(client.run(time.process_time).values()) - before
    share = caller.processor_seconds / (caller.processor_seconds + busy)
    print(
        f"{workers} workers: {caller.seconds:.1f} s. The caller had "
        f"{caller.processor_seconds:.1f} s"
        f" of the processor, or {share:.1%}, and {caller.gigabytes:.2f} GB",
        flush=True,
    )
    return caller


def main(pipeline: str, text: str, scratch: Path) -> None:
    one, two = (annotate(pipeline, text, n, scratch / str(n)) for n in (1, 2))
    assert filecmp.cmp(scratch / "1", scratch / "2", shallow=False)
    print(f"Two are {one.seconds / two.seconds:.2f} times as fast as one")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(*sys.argv[1:], Path(name))
