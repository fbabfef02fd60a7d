"""Wording that messages share, and warnings that must reach the user once."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path

log = logging.getLogger(__name__)

_EXAMPLES = 5


def plural(count: int, noun: str) -> str:
    """`1 word`, `2,000 words`, `3 classes`."""
    ending = "es" if noun.endswith("s") else "s"
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}{ending}"


def some(names: Sequence[str]) -> str:
    """The first few, as examples."""
    listed = ", ".join(names[:_EXAMPLES])
    return f"{listed}, ..." if len(names) > _EXAMPLES else listed


def warn_of_file(path: Path, message: str) -> None:
    """Once, though a file is read several times: for its format, its text and its examples."""
    _warn_once(path.stat().st_mtime_ns, message)


@lru_cache(maxsize=256)
def _warn_once(modified: int, message: str) -> None:
    log.warning("%s", message)


class _Collector(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.messages.append(record.getMessage())


@contextmanager
def collecting_warnings() -> Iterator[list[str]]:
    """In a worker that outlives the run, and may have read the same file for an earlier one."""
    _warn_once.cache_clear()
    logger, collector = logging.getLogger("spacy_posinduce"), _Collector()
    logger.addHandler(collector)
    try:
        yield collector.messages
    finally:
        logger.removeHandler(collector)
