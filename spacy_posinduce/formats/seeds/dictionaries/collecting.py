"""What the dictionary readers share: keeping each reading once, and saying what was left out."""

import logging
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from ....util.errors import MAX_WORD_LENGTH, InputError
from ....util.spelling import normalize
from ...tags.names import Names
from ...tags.tag_map import TagMap, list_counts, report_unmapped
from ..entries import Entry, Kind

log = logging.getLogger(__name__)


class Collector:
    """Gathers a dictionary's distinct entries, and counts what is skipped."""

    def __init__(self, path: Path, tags: TagMap) -> None:
        self.path, self.tags = path, tags
        self.skipped: Counter[str] = Counter()  # by cause
        self._unmapped: Counter[str] = Counter()
        self._entries: dict[Entry, None] = {}

    def translate(self, tags: Iterable[str], dialect: Names | None = None) -> str:
        """Convert one analysis's tags to a reading, counting those that are unknown."""
        return self.tags.translate(tags, self._unmapped, dialect)

    def add(self, word: str, reading: str, lemma: str) -> None:
        """Keep an entry, unless it is not one word or has no part of speech."""
        word = normalize(word.strip())
        if len(word.split()) != 1 or len(word) > MAX_WORD_LENGTH:
            self.skipped["not one word"] += 1
        elif not reading.startswith(("POS=", "TAG=")):
            self.skipped["no known part of speech"] += 1
        else:
            self._entries[Entry(word, reading, lemma=normalize(" ".join(lemma.split())))] = None

    def finish(self, kind: str) -> tuple[list[Entry], Kind]:
        """Log what was read as the format `kind`, and return the entries. Refuse to return none."""
        skipped = f"; skipped: {list_counts(self.skipped)}" if self.skipped else ""
        if not self._entries:
            report_unmapped(self._unmapped, self.path)
            raise InputError(f"the lexicon is empty, read as {kind}{skipped}", self.path)
        log.info("Read %s as %s: %s", self.path, kind, f"{len(self._entries):,} readings{skipped}")
        report_unmapped(self._unmapped, self.path)
        return list(self._entries), Kind.DICTIONARY
