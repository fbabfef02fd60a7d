"""Where `annotate`'s work is done: in this process, in others beside it, or on a Dask cluster."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Protocol, TypeVar

from ..util.dask import connect
from ..util.parallel import count_jobs
from ..util.processes import process_map
from .writing import Pipeline

T = TypeVar("T")
R = TypeVar("R")

# A worker takes seconds to load the pipeline, which less work than this does not repay.
_BATCHES_A_JOB, _BYTES_A_JOB = 4, 200_000


class Workers(Protocol):
    pipeline: Pipeline
    count: int

    def map_batches(self, work: Callable[[Pipeline, T], R], batches: Iterable[T]) -> Iterator[R]:
        """The results in order, with only a few batches read ahead."""

    def map_files(self, work: Callable[[Pipeline, Path], R], files: list[Path]) -> Iterable[R]:
        """The results in order."""

    def see(self, files: list[Path]) -> bool:
        """Whether they can be given these files by name."""


class LocalWorkers:
    def __init__(self, pipeline: Pipeline, jobs: int) -> None:
        self.pipeline, self.count = pipeline, count_jobs(jobs)

    def map_batches(self, work: Callable[[Pipeline, T], R], batches: Iterable[T]) -> Iterator[R]:
        stream, most, jobs = iter(batches), _BATCHES_A_JOB * self.count, 1
        while some := list(islice(stream, most)):
            jobs = self.count if len(some) == most else jobs
            yield from process_map(partial(work, self.pipeline), some, jobs)

    def map_files(self, work: Callable[[Pipeline, Path], R], files: list[Path]) -> Iterable[R]:
        is_much = sum(path.stat().st_size for path in files) >= _BYTES_A_JOB * self.count
        return process_map(partial(work, self.pipeline), files, self.count if is_much else 1)

    def see(self, files: list[Path]) -> bool:
        return True


@contextmanager
def open_workers(pipeline: Pipeline, jobs: int, scheduler: str | None) -> Iterator[Workers]:
    if not scheduler:
        yield LocalWorkers(pipeline, jobs)
        return
    with connect(scheduler) as cluster:
        from .on_dask import dask_workers  # It needs Dask, which `connect` has found.

        with dask_workers(cluster, pipeline) as workers:
            yield workers
