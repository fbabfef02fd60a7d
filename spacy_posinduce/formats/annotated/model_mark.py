"""A comment that marks a sentence as a model's analysis, and stops matching once it is edited."""

import logging
import zlib
from collections.abc import Iterable
from pathlib import Path

from ...util.messages import plural
from .conllu import Record

log = logging.getLogger(__name__)

_COMMENT = "# model_analysis = "


def marked(record: Record) -> Record:
    """Return the sentence with a comment that holds a checksum of its present analysis."""
    return record._replace(comments=[*unmarked(record).comments, _mark(record)])


def unmarked(record: Record) -> Record:
    """Return the sentence without the comment that `marked` adds."""
    return record._replace(comments=[c for c in record.comments if not c.startswith(_COMMENT)])


def is_uncorrected(record: Record) -> bool:
    """Return whether a model analysed this sentence and nobody has changed it since."""
    return any(line.startswith(_COMMENT) and line == _mark(record) for line in record.comments)


def warn_of_uncorrected(records: Iterable[Record], path: Path) -> None:
    """Log a warning if any of a file's sentences are still just as a model wrote them."""
    if lines := [record.words[0].line for record in records if is_uncorrected(record)]:
        log.warning(
            "%s: %s uncorrected, just as a model wrote them, the first on line %d. They are taken "
            "for right. Remove any that nobody checked, or the model learns its own errors",
            path,
            plural(len(lines), "sentence"),
            lines[0],
        )


def _mark(record: Record) -> str:
    """Return the comment with the checksum of a sentence's words and labels.

    MISC is left out, since an editor may rewrite it on saving.
    """
    cells = [(w.form, w.lemma, w.upos, w.xpos, w.feats, w.head, w.deprel) for w in record.words]
    return f"{_COMMENT}{zlib.crc32(repr(cells).encode()):08x}"
