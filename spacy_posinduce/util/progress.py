"""Showing the package's log on the terminal, which is how long work reports its progress."""

import logging
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

T = TypeVar("T")

log = logging.getLogger(__name__)

SECONDS_BETWEEN_REPORTS = 10


class _Formatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        if record.levelno >= logging.WARNING:
            return f"Warning: {record.getMessage()}"
        return f"[{record.relativeCreated / 1000:4.0f}s] {record.getMessage()}"


def show_progress() -> None:
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(_Formatter())
    logger = logging.getLogger("spacy_posinduce")
    logger.handlers = [handler]
    logger.setLevel(logging.INFO)


def with_progress(items: Sequence[T], work: str) -> Iterator[T]:
    """The items. While they take long, the share that is done is logged now and then."""
    return counted_progress(items, len(items), work)


def counted_progress(items: Iterable[T], total: int, work: str) -> Iterator[T]:
    reported = time.monotonic()
    for done, item in enumerate(items):
        if time.monotonic() > reported + SECONDS_BETWEEN_REPORTS:
            log.info("%s: %d%%", work, 100 * done // total)
            reported = time.monotonic()
        yield item
