"""A comment that says which cells of a sentence are a model's. Any edit makes them a person's.

`# model_analysis = 1f0c55e2` claims every cell, and `# model_analysis = 1f0c55e2 LEMMA:2 HEAD:1-4`
only those of these words. The claim holds while the checksum matches the sentence.
"""

import logging
import re
import zlib
from collections.abc import Collection, Iterable
from functools import lru_cache
from itertools import groupby
from pathlib import Path

from ...util.messages import plural
from .conllu import Record, misc_value, with_misc
from .glossed import GLOSS, MGLOSS, MSEG

log = logging.getLogger(__name__)

Cell = tuple[str, int]  # the name of a Token's field, and the word's number from 1

TAG_CELLS, TREE_CELLS = ("lemma", "upos", "xpos", "feats"), ("head", "deprel")
CELLS = TAG_CELLS + TREE_CELLS
# These are fields of MISC. A mark claims them only by name, as a person's may stand beside it.
GLOSS_CELLS = {"mseg": MSEG, "mgloss": MGLOSS}
_MARK = re.compile(r"# *model_analysis *= *(\S*) *(.*)")
_SPAN = re.compile(r"(\d+)(?:-(\d+))?")
# Numbering, spacing and stamps, which we or an editor may write when nobody has changed anything.
_ROUTINE_COMMENT = re.compile(
    r"# *(model_analysis|sent_id|newdoc|newpar|global\.columns|timestamp|user_id)\b"
)
_ROUTINE_FIELD = re.compile(r"(Spaces?After|SpacesBefore|TokenRange|PosConf|HeadConf|GlossConf)=|$")


def filled_cells(record: Record) -> set[Cell]:
    """Return the sentence's cells from LEMMA to DEPREL that are not empty."""
    words = enumerate(record.words, 1)
    return {
        (name, n) for n, word in words for name in CELLS if getattr(word, name) not in ("", None)
    }


def gloss_cells(record: Record) -> set[Cell]:
    """Return the sentence's `MSeg` and `MGloss` that are not empty."""
    words = [
        (n, word.misc)
        for n, word in enumerate(record.words, 1)
        if MGLOSS in word.misc or MSEG in word.misc
    ]
    return {
        (name, n) for n, misc in words for name, own in GLOSS_CELLS.items() if misc_value(misc, own)
    }


def marked(record: Record, cells: Collection[Cell] | None = None) -> Record:
    """Return the sentence with a comment that claims these cells for a model, or else all."""
    claim = "" if cells is None or cells == filled_cells(record) else _format_cells(cells)
    mark = f"# model_analysis = {_checksum(record, claim)} {claim}".strip()
    return record._replace(comments=[*unmarked(record).comments, mark])


def unmarked(record: Record) -> Record:
    """Return the sentence without the comment that `marked` adds."""
    return record._replace(comments=[c for c in record.comments if not _MARK.match(c)])


def model_cells(record: Record) -> set[Cell]:
    """Return the cells that are known to be a model's, in a sentence that nobody has edited.

    A mark of the first kind names none, since it was also put on sentences that a person began.
    """
    for checksum, claim in _marks(record):
        if checksum == _checksum(record, claim):
            return _parse_cells(claim) if claim else filled_cells(record)
    return set()


def without_model_cells(record: Record) -> Record:
    """Return the sentence with only the cells that a person gave, and no mark of the others."""
    if not (cells := model_cells(record)):
        return record
    words = list(record.words)
    for name, n in cells:
        word = words[n - 1]
        if name in GLOSS_CELLS:
            fields = [MGLOSS, GLOSS] if name == "mgloss" else [MSEG]
            words[n - 1] = word._replace(misc=with_misc(word.misc, dict.fromkeys(fields, "")))
        else:
            words[n - 1] = word._replace(**{name: None if name == "head" else ""})  # type: ignore[arg-type]
    return unmarked(record._replace(words=words))


def is_uncorrected(record: Record) -> bool:
    """Return whether a model filled all of this sentence's cells, and nobody has edited it."""
    whole = [checksum for checksum, claim in _marks(record) if not claim]
    if any(found in (_checksum(record, ""), _first_checksum(record)) for found in whole):
        return True
    cells = model_cells(record)
    return bool(cells) and cells >= filled_cells(record) | gloss_cells(record)


def warn_of_uncorrected(records: Iterable[Record], path: Path) -> None:
    """Log a warning if any of a file's sentences or cells are still just as a model wrote them."""
    whole, partial = [], []
    for record in records:
        if is_uncorrected(record):
            whole.append(record.words[0].line)
        elif cells := model_cells(record):
            partial += sorted(record.words[n - 1].line for _, n in cells)
    if whole:
        log.warning(
            "%s: %s uncorrected, just as a model wrote them, the first on line %d. They are taken "
            "for right. Remove any that nobody checked, or the model learns its own errors",
            path,
            plural(len(whole), "sentence"),
            whole[0],
        )
    if partial:
        log.warning(
            "%s: a model filled %s among those that you gave, the first on line %d. They are taken "
            "for right, so check them; each sentence's model_analysis comment lists them",
            path,
            plural(len(partial), "cell"),
            partial[0],
        )


def _marks(record: Record) -> list[tuple[str, str]]:
    """List the checksum and the claim of each of the sentence's marks."""
    return [(found[1], found[2]) for found in map(_MARK.match, record.comments) if found]


def _checksum(record: Record, claim: str) -> str:
    """Hash all that a person might edit. An editor may reorder or respace comments and fields."""
    comments = sorted("".join(c.split()) for c in record.comments if not _ROUTINE_COMMENT.match(c))
    words = [
        (
            w.form,
            w.lemma,
            w.upos,
            w.xpos,
            _fields(w.feats),
            w.head,
            w.deprel,
            w.deps,
            _fields(w.misc),
        )
        for w in record.words
    ]
    ranges = [
        (t.start, t.end, t.form, _fields(t.misc), t.feats, *t.others) for t in record.multiwords
    ]
    # Not `repr`, whose escapes depend on the Python's version of Unicode.
    content = ascii([claim, comments, words, ranges, list(record.empty_nodes)])
    return f"{zlib.crc32(content.encode()):08x}"


@lru_cache(maxsize=2**12)
def _fields(cell: str) -> list[str]:
    """List the fields of FEATS or MISC in order, without the routine ones."""
    return sorted(f for f in cell.split("|") if not _ROUTINE_FIELD.match(f)) if cell else []


def _first_checksum(record: Record) -> str:
    """Hash the words and labels alone, as the marks in files from earlier releases do."""
    cells = [(w.form, w.lemma, w.upos, w.xpos, w.feats, w.head, w.deprel) for w in record.words]
    return f"{zlib.crc32(repr(cells).encode()):08x}"


def _format_cells(cells: Collection[Cell]) -> str:
    """List cells by their columns, as in `LEMMA:2 HEAD:1-3,5`."""
    columns = []
    for name in (*CELLS, *GLOSS_CELLS):
        numbers = sorted(n for column, n in cells if column == name)
        runs = [
            [n for _, n in run] for _, run in groupby(enumerate(numbers), lambda x: x[1] - x[0])
        ]
        if spans := [f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs]:
            columns.append(f"{name.upper()}:{','.join(spans)}")
    return " ".join(columns)


def _parse_cells(claim: str) -> set[Cell]:
    """Read the cells that `_format_cells` listed."""
    return {
        (name.lower(), n)
        for name, _, spans in (column.partition(":") for column in claim.split())
        for first, last in _SPAN.findall(spans)
        for n in range(int(first), int(last or first) + 1)
    }
