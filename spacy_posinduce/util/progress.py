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


def show_progress(level: int = logging.INFO) -> None:
    """Print the package's log on stderr from `level` up, in place of its present handlers."""
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(_Formatter())
    logger = logging.getLogger("spacy_posinduce")
    logger.handlers = [handler]
    logger.setLevel(level)


def lowest_shown_level() -> int:
    """Return the lowest level at which the package's messages now reach a log handler.

    That is INFO or WARNING, or ERROR if neither does.
    """
    loggers = [logging.getLogger("spacy_posinduce")]
    while loggers[-1].propagate and loggers[-1].parent:
        loggers.append(loggers[-1].parent)
    handlers = [handler for logger in loggers for handler in logger.handlers]
    levels = [h.level for h in handlers if not isinstance(h, logging.NullHandler)]
    # With no handler at all, Python still prints warnings.
    lowest = min(levels, default=logging.ERROR if handlers else logging.WARNING)
    shown = (n for n in (logging.INFO, logging.WARNING) if n >= lowest and log.isEnabledFor(n))
    return next(shown, logging.ERROR)


def with_progress(items: Sequence[T], work: str) -> Iterator[T]:
    """Yield the items, and every ten seconds log the share done, named `work`."""
    return counted_progress(items, len(items), work)


def counted_progress(items: Iterable[T], total: int, work: str) -> Iterator[T]:
    """Yield the items, and every ten seconds log the share of `total` done, named `work`."""
    reported = time.monotonic()
    for done, item in enumerate(items):
        if time.monotonic() > reported + SECONDS_BETWEEN_REPORTS:
            log.info("%s: %d%%", work, 100 * done // total)
            reported = time.monotonic()
        yield item
