"""Showing the package's log on the terminal, which is how long work reports its progress."""

import logging
import sys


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
