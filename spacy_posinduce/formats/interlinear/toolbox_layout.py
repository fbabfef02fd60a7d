"""Writing a bundle of Toolbox lines: filling a word's cells, and setting them in columns."""

from collections.abc import Iterable, Sequence

from ..annotated.glossed import UNKNOWN, is_gap
from .alignment import Measure
from .lines import Column, one_token, written_line
from .model import GLOSSES, MORPHEMES, TAGS, Word


def fill_column(column: Column, old: Word, new: Word, in_columns: bool) -> set[str]:
    """Write what `new` has into the column's gaps, and return the roles that changed.

    In columns each morpheme is a token, as Toolbox has it. Otherwise each word is, as in `ev-ler`.
    """
    cells, before, analysis = column.cells, dict(column.cells), new.analysis
    if analysis.morphemes and not old.analysis.morphemes:
        pieces = list(map(one_token, analysis.marked(analysis.morphemes)))
        is_apart = in_columns and len(cells.get(GLOSSES) or pieces) == len(pieces)
        cells[MORPHEMES] = pieces if is_apart else written_line(MORPHEMES, [new])
    width = len(cells.get(MORPHEMES, ()))
    if analysis.glosses != old.analysis.glosses and analysis.glosses:
        if width == len(analysis.glosses) > 1:
            given = [*cells.get(GLOSSES, ()), *[""] * width]
            ours = map(_marked_like, cells[MORPHEMES], analysis.glosses)
            cells[GLOSSES] = [b if is_gap(a) else a for a, b in zip(given, ours, strict=False)]
        else:
            cells[GLOSSES] = written_line(GLOSSES, [new])
    if new.tag and not old.tag:
        tags = cells[TAGS] = [*cells.get(TAGS, ()), *[""] * width][: max(width, 1)] or [""]
        tags[min(analysis.stem, len(tags) - 1)] = one_token(new.tag)
    return {role for role in cells if cells[role] != before.get(role)}


def inline(columns: Iterable[Column], name: str) -> str:
    """Write one line with single spaces. `***` holds the place of a word that lacks a token."""
    analysed = (column for column in columns if any(column.cells.values()))
    return " ".join(" ".join(filter(None, c.cells.get(name, ()))) or UNKNOWN for c in analysed)


def in_columns(columns: Sequence[Column], names: Sequence[str], measure: Measure) -> list[str]:
    """Write the text's line and then each named line, with every token under its morpheme."""
    lines = [""] * (1 + len(names))
    for column in columns:
        cells = [column.cells.get(name, []) for name in names]
        rows = [""] * len(names)
        for i in range(max(map(len, cells), default=0)):
            rows = _level(
                [row + "".join(own[i : i + 1]) for row, own in zip(rows, cells, strict=True)],
                measure,
            )
        padded = _level([column.form, *(row[:-1] for row in rows)], measure)
        lines = list(map(str.__add__, lines, padded))
    return [line.rstrip() for line in lines]


def _level(texts: list[str], measure: Measure) -> list[str]:
    """Pad the texts with spaces, to one more than the longest."""
    width = 1 + max(map(measure, texts))
    return [text + " " * (width - measure(text)) for text in texts]


def _marked_like(morpheme: str, gloss: str) -> str:
    """Give a gloss the hyphens or `=` at the ends of its morpheme."""
    start, _, end = morpheme.partition(morpheme.strip("-=") or morpheme)
    return start + one_token(gloss.strip("=")) + end
