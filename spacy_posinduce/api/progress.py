"""Showing progress to a caller who has not set up logging."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from ..util.progress import show_progress


@contextmanager
def showing_progress() -> Iterator[None]:
    """Log to standard error meanwhile, unless our logger has a level or a handler already."""
    logger = logging.getLogger("spacy_posinduce")
    if logger.level or logger.hasHandlers():
        yield
        return
    show_progress()
    try:
        yield
    finally:
        logger.handlers = []
        logger.setLevel(logging.NOTSET)
