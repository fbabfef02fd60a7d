"""Keeping each sentence's vectors, so that a later training encodes only the new sentences."""

import hashlib
import logging
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress

import numpy as np

from ..corpus.cache import entry_path
from ..util.parallel import slices
from ..util.progress import with_progress
from .encoder import Encoder
from .loading import one_thread_each

log = logging.getLogger(__name__)

_SENTENCES_A_COMMIT = 500
_LONGEST_WAIT_SECONDS = 60


def stored_vectors(encoder: Encoder, sentences: Sequence[Sequence[str]], work: str) -> np.ndarray:
    """Return the vectors of the sentences' words, end to end, encoding what the cache lacks.

    `work` names the step in the log.
    """
    keys = [hashlib.sha256(repr(list(words)).encode()).digest() for words in sentences]
    found: dict[bytes, bytes] = {}
    # A cache that is damaged, locked or read-only costs only time.
    with suppress(sqlite3.Error, OSError), _store(encoder) as store:
        for key in keys:
            found.update(store.execute("SELECT * FROM vectors WHERE key = ?", [key]))
    new = [
        (key, words)
        for key, words in dict(zip(keys, sentences, strict=True)).items()
        if key not in found
    ]
    if new:
        log.info("%s: %s words", work, f"{sum(len(words) for _, words in new):,}")
    for part in with_progress(slices(len(new), _SENTENCES_A_COMMIT), work):
        with one_thread_each():
            vectors = encoder.encode([words for _, words in new[part]])
        rows = [(key, own.tobytes()) for (key, _), own in zip(new[part], vectors, strict=True)]
        found.update(rows)
        with suppress(sqlite3.Error, OSError), _store(encoder) as store:
            store.executemany("INSERT OR REPLACE INTO vectors VALUES (?, ?)", rows)
    joined = b"".join(found[key] for key in keys)
    return np.frombuffer(joined, np.float16).reshape(-1, encoder.width)


@contextmanager
def _store(encoder: Encoder) -> Iterator[sqlite3.Connection]:
    """Open the encoder's table in the cache, and commit at the end."""
    path = entry_path(["vectors", *encoder.key])
    with closing(sqlite3.connect(path or ":memory:", _LONGEST_WAIT_SECONDS)) as store, store:
        store.execute("CREATE TABLE IF NOT EXISTS vectors (key BLOB PRIMARY KEY, words BLOB)")
        yield store
