"""Annotating on a Dask cluster. Each worker is sent the pipeline once, and keeps it on disk."""

import shutil
import threading
import uuid
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from distributed import WorkerPlugin, get_worker

from ..util.dask import Cluster, Task
from .writing import Pipeline, pipeline_files, unload

T = TypeVar("T")
R = TypeVar("R")

# A pipeline's caches are not safe for threads, and its work holds the GIL in any case.
_one_thread = threading.Lock()
# A file's result is small, so many may wait behind a long one.
_FILES_AHEAD = 16


class DaskWorkers:
    def __init__(self, cluster: Cluster, pipeline: Pipeline, name: str) -> None:
        self.pipeline, self.count = pipeline, cluster.threads
        self._cluster, self._name = cluster, name

    def map_batches(self, work: Callable[[Pipeline, T], R], batches: Iterable[T]) -> Iterator[R]:
        return self._cluster.run(self._task(work, batch) for batch in batches)

    def map_files(self, work: Callable[[Pipeline, Path], R], files: list[Path]) -> Iterable[R]:
        tasks = (replace(self._task(work, path), files=[path]) for path in files)
        return self._cluster.run(tasks, _FILES_AHEAD)

    def see(self, files: list[Path]) -> bool:
        return self._cluster.sees(files)

    def _task(self, work: Callable[[Pipeline, T], R], item: T) -> Task[R]:
        # The name is this run's own, so no worker takes an earlier run's pipeline for it.
        sent = replace(self.pipeline, source=self._name)
        return Task(partial(_with_copy, work, sent, item), partial(work, self.pipeline, item))


class _PipelineCopy(WorkerPlugin):
    def __init__(self, name: str, files: dict[str, bytes]) -> None:
        self.name, self._files = name, files

    def setup(self, worker: Any) -> None:
        for relative, data in self._files.items():
            path = Path(worker.local_directory, self.name, relative)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(data)
        self._files = {}

    def teardown(self, worker: Any) -> None:
        unload()
        shutil.rmtree(Path(worker.local_directory, self.name), ignore_errors=True)


@contextmanager
def dask_workers(cluster: Cluster, pipeline: Pipeline) -> Iterator[DaskWorkers]:
    name = f"posinduce-{uuid.uuid4().hex}"
    files = {relative: path.read_bytes() for relative, path in pipeline_files(pipeline).items()}
    with cluster.plugged_in(_PipelineCopy(name, files), name):
        files.clear()
        yield DaskWorkers(cluster, pipeline, name)


def _with_copy(work: Callable[[Pipeline, T], R], pipeline: Pipeline, item: T) -> R:
    (copy,) = Path(get_worker().local_directory, pipeline.source).iterdir()
    with _one_thread:
        return work(replace(pipeline, copy=str(copy)), item)
