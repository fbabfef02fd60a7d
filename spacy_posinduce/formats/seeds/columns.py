"""Deciding, once for a table, what each of its columns means."""

import logging
import re
from collections import Counter
from collections.abc import Callable, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from ...files.tables import Row, Table, rows_below
from ...util.errors import InputError
from ..headers import LABEL_ROLES, is_label_role, parse_columns, role_of, roles_of
from ..hints import Hints
from ..tags.features import VALUES
from ..tags.tagsets import looks_like_tagset, share
from ..tags.typed import is_answer, is_notation, names_pos
from ..tags.typos import misspelt_pos, standard_value
from .entries import SOURCES
from .unimorph import is_bundle

log = logging.getLogger(__name__)

_HEADER_SEARCH_ROWS = 30
_SAMPLE_ROWS = 500
_CLUSTERCAT_MARKERS = ("<s>", "</s>", "<unk>")
_SETTLE = "name the columns in a first row, or with --columns"


class Layout(NamedTuple):
    """A table's data rows, with the role of each column."""

    roles: list[str]
    rows: Sequence[Row]
    headings: Sequence[str] = ()
    is_guess: bool = False

    def describe(self) -> str:
        """Say which columns are used for what: `word, pos from 'Category'; not used: 'gloss'`."""
        used, unused = [], []
        for i, role in enumerate(self.roles):
            heading = self.headings[i] if i < len(self.headings) else ""
            name = repr(heading) if heading else f"column {i + 1}"
            if role:
                used.append(role if heading.lower() == role.lower() else f"{role} from {name}")
            elif heading or any(any(row.cells[i : i + 1]) for row in self.rows):
                unused.append(name)
        return ", ".join(used) + (f"; not used: {', '.join(unused)}" if unused else "")


def find_layout(table: Table, hints: Hints) -> Layout:
    """Find the role of each column of a table from --columns, its header, or else its cells."""
    named = find_named_layout(table.rows, hints)
    columns = "lemma,word,unimorph" if hints.format == "unimorph" and not named else hints.columns
    # One --columns serves all the seeds of a command, and our own sheets are often among them.
    if named and (not columns or "attributes" in map(str.lower, named.headings)):
        return named
    headings, rows = (named.headings, named.rows) if named else _split_top(table, hints)
    if not columns:
        return _infer(table.name, headings, rows, hints)
    roles = parse_columns(columns)
    return Layout(roles + [""] * (_width(rows) - len(roles)), rows, headings)


def find_named_layout(rows: Sequence[Row], hints: Hints) -> Layout | None:
    """Return the layout that a header of known names gives, or None if there is no such row.

    The header must name a column of words and one of labels. A title above it is passed over.
    """
    for index, row in enumerate(rows[:_HEADER_SEARCH_ROWS]):
        roles = roles_of(row.cells)
        if "word" in roles and any(map(is_label_role, roles)):
            body = rows_below(rows, index)
            roles = [_check_role(role, _sample(body, i), hints) for i, role in enumerate(roles)]
            if any(map(is_label_role, roles)):
                return Layout(roles, body, row.cells)
    return None


def has_labels(rows: Sequence[Row], hints: Hints) -> bool:
    """Return whether a workbook's tab has a column of labels, and so is not just notes."""
    columns = (_sample(rows, i) for i in range(1, _width(rows)))
    return bool(find_named_layout(rows, hints)) or any(_are_labels(c, hints) for c in columns)


def _check_role(role: str, cells: Counter[str], hints: Hints) -> str:
    """Return the role that a heading gave, corrected by what the column's cells hold.

    A column headed `class` may hold parts of speech, and one headed `number` the rows' numbers.
    """
    if role == "class":
        return "pos" if _are_labels(cells, hints) else role
    if role in LABEL_ROLES and _mostly(cells, is_bundle):
        return "unimorph"
    if role in VALUES and cells:
        firsts = Counter(re.split("[,/]", cell.rpartition("=")[2])[0] for cell in cells.elements())
        is_feature = _mostly(firsts, lambda x: standard_value(role, x) or hints.tags.find_given(x))
        return role if is_feature else ""
    return role


def _split_top(table: Table, hints: Hints) -> tuple[Sequence[str], Sequence[Row]]:
    """Return a table's unrecognised headings, if any, and its data rows. Skip a title."""
    rows = table.rows
    start = next((i for i, row in enumerate(rows[:5]) if sum(map(bool, row.cells)) > 1), 0)
    for row in rows[:start]:
        message = "%s, line %d: %r has no attributes; skipped"
        log.warning(message, table.name, row.line, "".join(row.cells))
    if len(rows) > start + 1 and _is_header(rows[start].cells, rows[start + 1 :], hints):
        return rows[start].cells, rows_below(rows, start)
    return (), rows[start:]


def _is_header(cells: list[str], below: Sequence[Row], hints: Hints) -> bool:
    """Return whether a first row holds headings, judging by its cells and the rows below."""
    if any(names_pos(c, hints.tags) and not role_of(c) for c in cells[1:]):
        return False
    for i, cell in enumerate(cells[1:], 1):
        column = _sample(below, i)
        is_word = len(cell) > 3 and cell[1:].islower() and "=" not in cell and cell not in column
        is_heading = is_word and not misspelt_pos(cell) and _are_labels(column, hints)
        if role_of(cell) in LABEL_ROLES or is_heading:
            return True
    return False


def _infer(name: str, headings: Sequence[str], rows: Sequence[Row], hints: Hints) -> Layout:
    """Guess each column's role from its cells. `name` is the table's, for errors."""
    columns = [_sample(rows, i) for i in range(_width(rows))]
    if clusters := _cluster_roles(columns, hints):
        return Layout(clusters, [r for r in rows if r.cells[0] not in _CLUSTERCAT_MARKERS])
    roles = _label_roles(columns, headings, hints)
    label = next(i for i, role in enumerate(roles) if role)
    free = [i for i, role in enumerate(roles) if not role and i < len(columns) and columns[i]]
    texts = [i for i in free if not _mostly(columns[i], _is_number)]
    word, *others = texts if texts and (texts[0] < label or not label) else [0, *texts]
    roles[word] = "word"
    for i in (i for i in free if i > label and not roles[i]):
        roles[i] = _trailing_role(columns[i], roles, is_ours=i == label + 2 and not headings)
    others = [i for i in others if not roles[i]]
    if others and ("unimorph" in roles or _are_alike(rows, word, others[0])):
        first, second = word, others[0]
        roles[first], roles[second] = _order_pair(name, columns[first], columns[second], roles)
    is_plain = roles[:2] == ["word", "attributes"] and "lemma" not in roles and all(roles)
    is_unimorph = roles[:3] == ["lemma", "word", "unimorph"]
    return Layout(roles, rows, headings, bool(headings) or not (is_plain or is_unimorph))


def _cluster_roles(columns: list[Counter[str]], hints: Hints) -> list[str] | None:
    """Return the columns' roles if this is a file of word clusters, and otherwise None.

    That is Brown's `paths`, or a word and a class number a line as ClusterCat and we write.
    """
    numbers = [_mostly(column, str.isdecimal) for column in columns]
    if len(columns) == 3 and numbers[2] and _mostly(columns[0], re.compile("[01]+").fullmatch):
        return None if _are_labels(columns[1], hints) else ["class", "word", "count"]
    if len(columns) < 2 or not numbers[1] or any(columns[3:]):
        return None
    names = columns[2] if len(columns) > 2 else Counter()
    if any("=" in cell for cell in names):
        return ["word", "class_number", "feats"]
    return ["word", "class_number", "count"] if not names or numbers[2] else None


def _label_roles(columns: list[Counter[str]], headings: Sequence[str], hints: Hints) -> list[str]:
    """Return a role for each column that holds labels, and "" for the rest. One always does."""
    roles = [""] * max(len(columns), 2)
    # A first column of words such as `a` and `part` may pass for labels, so it is the last resort.
    later = range(1, len(columns))
    named = [i for i, heading in enumerate(headings) if i and role_of(heading) in LABEL_ROLES]
    known = [i for i in later if _are_labels(columns[i], hints)]
    coded = [i for i in later if looks_like_tagset(columns[i])]
    leading = [0] if len(columns) > 1 and _are_labels(columns[0], hints) else []
    first, *rest = named or known or leading or coded or [next((i for i in later if columns[i]), 1)]
    role = role_of(headings[first]) if named else "attributes"
    roles[first] = _check_role(role, columns[first], hints) if first < len(columns) else role
    for i in rest:
        if "feats" not in roles and _mostly(columns[i], lambda cell: "=" in cell):
            roles[i] = "feats"
    return roles


def _trailing_role(cells: Counter[str], taken: list[str], is_ours: bool) -> str:
    """Guess whether a column after the labels is a count, confidence or source; else return "".

    A role in `taken` is not given again. With `is_ours`, the column stands where our own tables
    have the confidence.
    """
    role = ""
    if _mostly(cells, _is_number):
        are_shares = _mostly(cells, re.compile(r"[01]|0[.,]\d+|.*%").fullmatch)
        is_whole = _mostly(cells, str.isdecimal)
        role = "confidence" if are_shares and (is_ours or not is_whole) else "count"
    elif _mostly(cells, lambda cell: cell.lower() in SOURCES):
        role = "source"
    return "" if role in taken else role


def _order_pair(name: str, first: Counter, second: Counter, roles: list[str]) -> tuple[str, str]:
    """Return which of two columns is `word` and which `lemma`, as lemmas have fewer values."""
    if "unimorph" in roles:
        return ("word", "lemma") if 2 * len(second) < len(first) else ("lemma", "word")
    if 1.5 * len(first) < len(second):
        raise InputError(f"the words may be in either of two columns; {_SETTLE}", name)
    return "word", "lemma"


def _are_alike(rows: Sequence[Row], first: int, second: int) -> bool:
    """Return whether two columns are mostly spelt alike, as a word and its lemma are."""
    cells = (row.cells for row in rows[:_SAMPLE_ROWS] if any(row.cells[second : second + 1]))
    ratios = [SequenceMatcher(None, c[first].lower(), c[second].lower()).ratio() for c in cells]
    return 2 * sum(ratio >= 0.6 for ratio in ratios) > len(ratios)


def _are_labels(cells: Counter[str], hints: Hints) -> bool:
    """Return whether most cells are attributes, UniMorph bundles or names of parts of speech."""

    def is_label(cell: str) -> object:
        # A gloss such as `a dog` holds the name of a tag too.
        is_short = " " not in cell or " or " in cell or hints.tags.find(cell.split()[-1])
        return is_notation(cell) or is_bundle(cell) or (is_short and names_pos(cell, hints.tags))

    return _mostly(cells, is_label)


def _is_number(cell: str) -> bool:
    return bool(re.fullmatch(r"\d[\d.,'\s]*(e[-+]?\d+|%)?", cell))


def _sample(rows: Sequence[Row], column: int) -> Counter[str]:
    """Count the values in one column of the first rows, leaving out blanks and `?`."""
    cells = Counter(cell for row in rows[:_SAMPLE_ROWS] for cell in row.cells[column : column + 1])
    return Counter({cell: n for cell, n in cells.items() if is_answer(cell)})


def _mostly(cells: Counter[str], test: Callable[[str], object]) -> bool:
    """Return whether over half of the counted cells pass the test."""
    return share(cells, test) > 0.5


def _width(rows: Sequence[Row]) -> int:
    """Return how many columns the first rows fill. A stray cell further down adds none."""
    ends = (i for row in rows[:_SAMPLE_ROWS] for i, cell in enumerate(row.cells, 1) if cell)
    return max(ends, default=0)
