"""Wording that messages share, and warnings that must reach the user once."""

import logging
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from logging.handlers import BufferingHandler
from pathlib import Path

log = logging.getLogger(__name__)

_EXAMPLES = 5


def plural(count: int, noun: str) -> str:
    """Format a count with its noun, as in `1 word`, `2,000 words` or `3 classes`."""
    ending = "es" if noun.endswith("s") else "s"
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}{ending}"


def some(names: Sequence[str]) -> str:
    """Join the first five names with commas, and add `...` if there are more."""
    listed = ", ".join(names[:_EXAMPLES])
    return f"{listed}, ..." if len(names) > _EXAMPLES else listed


def warn_of_file(path: Path, message: str) -> None:
    """Log a warning about a file, unless it was already logged and the file has not changed.

    A file is read several times: for its format, its text and its examples.
    """
    _warn_once(path.stat().st_mtime_ns, message)


@lru_cache(maxsize=256)
def _warn_once(modified: int, message: str) -> None:
    """Log a warning, once for each pair of arguments. `modified` serves only as a cache key."""
    log.warning("%s", message)


@contextmanager
def collecting_warnings() -> Iterator[list[logging.LogRecord]]:
    """Yield a list that receives the package's warnings until the block ends.

    Warnings about files are given anew, since a worker may have read them for an earlier run.
    """
    _warn_once.cache_clear()
    logger, collector = logging.getLogger("spacy_posinduce"), BufferingHandler(sys.maxsize)
    collector.setLevel(logging.WARNING)
    logger.addHandler(collector)
    try:
        yield collector.buffer
    finally:
        logger.removeHandler(collector)
