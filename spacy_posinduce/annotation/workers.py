"""Sharing the work of annotating among this machine's cores."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TypeVar

from ..util.parallel import count_jobs
from ..util.processes import process_map
from .writing import Annotator

T = TypeVar("T")
R = TypeVar("R")

# A worker takes seconds to load the pipeline, which less work than this does not repay.
_BATCHES_A_JOB, _BYTES_A_JOB = 4, 200_000


class Workers:
    """Runs work in up to `jobs` processes, or in this one if there is little of it."""

    def __init__(self, annotator: Annotator, jobs: int) -> None:
        self.annotator, self.count = annotator, count_jobs(jobs)

    def map_batches(self, work: Callable[[Annotator, T], R], batches: Iterable[T]) -> Iterator[R]:
        """Yield `work(annotator, batch)` for each batch in order, reading only a few ahead."""
        stream, most, jobs = iter(batches), _BATCHES_A_JOB * self.count, 1
        while some := list(islice(stream, most)):
            jobs = self.count if len(some) == most else jobs
            yield from process_map(partial(work, self.annotator), some, jobs)

    def map_files(self, work: Callable[[Annotator, Path], R], files: list[Path]) -> Iterable[R]:
        """Return `work(annotator, path)` for each file, in order."""
        is_much = sum(path.stat().st_size for path in files) >= _BYTES_A_JOB * self.count
        return process_map(partial(work, self.annotator), files, self.count if is_much else 1)

    def see(self, files: list[Path]) -> bool:
        """Return whether the workers can open these files at the same paths as we do."""
        return True
