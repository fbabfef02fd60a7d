"""CoNLL-U Plus, whose first line names its columns. It is read by making it plain CoNLL-U."""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from ...util.errors import InputError

COLUMNS: tuple[str, ...] = (
    "ID",
    "FORM",
    "LEMMA",
    "UPOS",
    "XPOS",
    "FEATS",
    "HEAD",
    "DEPREL",
    "DEPS",
    "MISC",
)
_DECLARATION = re.compile(r"# *global\.columns *=(.*)")
# As UD escapes them in MISC.
_ESCAPES = str.maketrans({"|": r"\p", "\\": "\\\\"})


def declared_columns(line: str) -> tuple[str, ...]:
    """Return the names in a `# global.columns` line, or none if it is another line."""
    return tuple(found[1].split()) if (found := _DECLARATION.match(line)) else ()


def as_plain(lines: Iterable[str], path: Path, names: Sequence[str] = COLUMNS) -> Iterator[str]:
    """Yield each line with CoNLL-U's ten columns. A cell of any other becomes a field of MISC.

    `names` are the columns until a line declares others. `path` is for messages.
    """
    for number, line in enumerate(lines, 1):
        if line.startswith("#"):
            if declared := declared_columns(line):
                if not {"ID", "FORM"} <= set(declared) or len(set(declared)) < len(declared):
                    raise InputError(
                        "the columns must have ID and FORM, and none twice", path, number
                    )
                names, line = declared, f"# global.columns = {' '.join(COLUMNS)}"
        elif names != COLUMNS and line.strip():
            cells = [cell.strip() for cell in line.strip().split("\t")]
            if len(cells) != len(names):
                cause = f"global.columns names {len(names)} columns, and this has {len(cells)}"
                raise InputError(cause, path, number)
            line = _ten_columns(dict(zip(names, cells, strict=True)))
        yield line


def _ten_columns(cells: dict[str, str]) -> str:
    """Format a line's cells, given by their columns' names, as a line of plain CoNLL-U."""
    filled = {name: cell for name, cell in cells.items() if cell not in ("", "_")}
    others = [f"{n}={cell.translate(_ESCAPES)}" for n, cell in filled.items() if n not in COLUMNS]
    misc = "|".join(filter(None, [filled.get("MISC"), *others]))
    return "\t".join([*(cells.get(name, "_") for name in COLUMNS[:-1]), misc or "_"])
