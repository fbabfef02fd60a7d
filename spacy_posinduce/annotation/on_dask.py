"""Annotating on a Dask cluster. Each worker is sent the pipeline once, and keeps it on disk."""

import shutil
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

from distributed import WorkerPlugin, get_worker

from ..util.dask import Cluster, Task
from .workers import R, T, Workers
from .writing import Annotator

# A file's result is small, so many may wait behind a long one.
_FILES_AHEAD = 16


class DaskWorkers(Workers):
    """Runs work on a cluster into which the annotator's `PipelineCopy` has been plugged."""

    def __init__(self, annotator: Annotator, cluster: Cluster) -> None:
        super().__init__(annotator, cluster.threads)
        self._cluster = cluster

    def map_batches(self, work: Callable[[Annotator, T], R], batches: Iterable[T]) -> Iterator[R]:
        return self._cluster.run(self._task(work, batch, []) for batch in batches)

    def map_files(self, work: Callable[[Annotator, Path], R], files: list[Path]) -> Iterable[R]:
        return self._cluster.run((self._task(work, path, [path]) for path in files), _FILES_AHEAD)

    def see(self, files: list[Path]) -> bool:
        return self._cluster.sees(files)

    def _task(self, work: Callable[[Annotator, T], R], item: T, files: list[Path]) -> Task[R]:
        """Make a task that runs on a worker's copy of the pipeline, or on ours if that fails."""
        there = partial(_with_copy, work, self.annotator.call_id, item)
        return Task(there, partial(work, self.annotator, item), files)


class PipelineCopy(WorkerPlugin):
    """Puts the pipeline's files on each worker for one call, and takes them away afterwards."""

    def __init__(self, annotator: Annotator) -> None:
        self._pipeline, self._name = annotator.pipeline, f"posinduce-{annotator.call_id}"
        self.files = {relative: path.read_bytes() for relative, path in annotator.files().items()}

    def setup(self, worker: Any) -> None:
        folder = Path(worker.local_directory, self._name)
        while self.files:
            relative, data = self.files.popitem()
            (folder / relative).parent.mkdir(parents=True, exist_ok=True)
            (folder / relative).write_bytes(data)
        self.annotator = Annotator(self._pipeline._replace(source=str(next(folder.iterdir()))))

    def teardown(self, worker: Any) -> None:
        shutil.rmtree(Path(worker.local_directory, self._name), ignore_errors=True)


def _with_copy(work: Callable[[Annotator, T], R], call_id: str, item: T) -> R:
    """Call `work(annotator, item)` with the pipeline that this worker was sent for the call."""
    plugin: Any = get_worker().plugins[call_id]
    return work(plugin.annotator, item)
