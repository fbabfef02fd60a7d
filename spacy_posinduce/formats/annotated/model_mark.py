"""A comment by which a sentence that a model analysed is known, until somebody changes it."""

import logging
import zlib
from collections.abc import Iterable
from pathlib import Path

from ...util.messages import plural
from .conllu import Record

log = logging.getLogger(__name__)

_COMMENT = "# model_analysis = "


def marked(record: Record) -> Record:
    return record._replace(comments=[*unmarked(record).comments, _mark(record)])


def unmarked(record: Record) -> Record:
    return record._replace(comments=[c for c in record.comments if not c.startswith(_COMMENT)])


def is_uncorrected(record: Record) -> bool:
    return any(line.startswith(_COMMENT) and line == _mark(record) for line in record.comments)


def warn_of_uncorrected(records: Iterable[Record], path: Path) -> None:
    if lines := [record.words[0].line for record in records if is_uncorrected(record)]:
        log.warning(
            "%s: %s uncorrected, just as a model wrote them, the first on line %d. They are taken "
            "for right. Remove any that nobody checked, or the model learns its own errors",
            path,
            plural(len(lines), "sentence"),
            lines[0],
        )


def _mark(record: Record) -> str:
    """An editor may rewrite MISC on saving, so that does not count."""
    cells = [(w.form, w.lemma, w.upos, w.xpos, w.feats, w.head, w.deprel) for w in record.words]
    return f"{_COMMENT}{zlib.crc32(repr(cells).encode()):08x}"
