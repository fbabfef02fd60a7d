"""Telling from its first lines whether a file has words with tags, and how they are laid out."""

import logging
import re
from collections import Counter
from pathlib import Path
from statistics import mode
from typing import NamedTuple

from ...files.tables import Row, read_rows, split_rows
from ...util.errors import InputError
from ..headers import role_of
from ..start import Start
from ..tags.tag_map import TagMap
from ..tags.tagsets import looks_like_tagset, share
from ..tags.typed import names_pos

log = logging.getLogger(__name__)

COLUMNS = ""
_MOST = 0.8
_SAMPLE = 2000
# Lines are passed over as titles only where more tagged tokens than this follow for each.
_TOKENS_A_TITLE = 2
_LONGEST_TAG = 200
_SHORT_SENTENCE = 5
_SHARE_OF_REPEATS = 0.15
_COMMENT = re.compile(r"#\s*[\w.]+\s+=|# \S+ \S|-DOCSTART-")


class TaggedLayout(NamedTuple):
    """How a file of tagged text sets out its words and tags."""

    separator: str  # between a word and its tag, or COLUMNS
    rows: list[Row | None]  # of COLUMNS: the first ones, with None between sentences
    has_header: bool = False
    is_token_a_line: bool = False
    width: int = 2  # of COLUMNS; those after the word and the tag are passed over


def repeats_like_text(n_tokens: int, n_distinct: int) -> bool:
    """Return whether enough tokens repeat for this to be running text and not a word list."""
    return n_tokens - n_distinct >= max(3, _SHARE_OF_REPEATS * n_tokens)


def find_tagged_layout(start: Start) -> TaggedLayout | None:
    """Return how a file lays out its words and tags, or None if it does not seem to have any."""
    if not (lines := start.lines[:_SAMPLE]):
        return _column_layout(read_rows(start.path)[:_SAMPLE])  # a workbook
    if layout := _inline_layout([line for line in lines if line.strip() and not is_comment(line)]):
        return layout
    try:
        rows = split_rows(lines, start.path)
    except InputError:
        return None  # prose, whose quotes need not close
    return _column_layout(rows, is_spaced=not any("\t" in line for line in lines))


def is_comment(line: str) -> bool:
    """Return whether a line of tagged text is a comment, and not tokens that start with `#`."""
    return bool(_COMMENT.match(line)) and not re.search(r"\w[/|][A-Z]", line.partition("=")[0])


def split_pair(token: str, separator: str) -> list[str]:
    """Split a token into word and tag at its last separator. Return [] if it has none.

    Tokens such as `1/2/NUM` thus keep their words whole.
    """
    cut = token.rfind(separator, 1, -1)
    if cut < 0:
        return []
    return [token[:cut].replace("\\/", "/") if separator == "/" else token[:cut], token[cut + 1 :]]


def column_rows(rows: list[Row], path: Path | None = None) -> tuple[list[Row | None], bool]:
    """Return the rows that hold tokens, with None at each gap, and whether there is a header.

    Comments, the header and a title are left out. With `path`, a title draws a warning.
    """
    found: list[Row | None] = []
    header, last_line = None, 0
    for row in rows:
        cells = _cells(row)
        if is_comment(" ".join(row.cells)) or cells == header:
            continue
        if not found and len(cells) == 2 and role_of(cells[1]) in ("pos", "tag"):
            header = cells
        elif not found and row.line <= 3 and _is_title(row, rows[-1]):
            if path:
                log.warning("%s, line %d: %r has no tag; skipped", path, row.line, " ".join(cells))
        else:
            if row.line > last_line + 1:
                found.append(None)
            found.append(Row(row.line, cells, row.faults))
            last_line = row.line
    return found, header is not None


def _cells(row: Row) -> list[str]:
    """Return a row's filled cells, splitting at spaces if there is only one.

    Whoever types such a file may put a space for a tab, or line up the tags with several tabs.
    """
    cells = list(filter(None, row.cells))
    if not row.cells[0] and len(cells) == 1:
        return ["", *cells]
    return cells[0].split() if len(cells) == 1 else cells


def _is_title(row: Row, last: Row) -> bool:
    """Return whether a row has no tag, and is one cell or of another width than the last row."""
    cells = _cells(row)
    is_odd = sum(map(bool, row.cells)) == 1 or len(cells) != len(_cells(last))
    return is_odd and not _are_tags(Counter(cells[1:2]))


def _inline_layout(lines: list[str]) -> TaggedLayout | None:
    """Return the layout if most tokens are a word and a tag joined by a bar, `/` or `_`."""
    # The first line may be a title.
    for n_titles in (0, 1):
        sample = lines[n_titles:]
        tokens = [token for line in sample for token in line.split()][:_SAMPLE]
        for separator in "|/_":
            pairs = [pair for token in tokens if (pair := split_pair(token, separator))]
            are_enough = len(pairs) > max(_MOST * len(tokens), _TOKENS_A_TITLE * n_titles)
            if are_enough and _are_inline(pairs, separator):
                return TaggedLayout(separator, [], is_token_a_line=len(tokens) <= len(sample))
    return None


def _are_inline(pairs: list[list[str]], separator: str) -> bool:
    """Return whether split tokens are words and tags, and not CSV rows like `run,NOUN/VERB`."""
    words, tags = (Counter(side) for side in zip(*pairs, strict=True))
    are_cells = share(words, re.compile(r"\w[,;][A-Za-z]").search) > 0.5
    are_features = separator == "|" and share(tags, lambda tag: "=" in tag) > 0.5
    return not are_cells and not are_features and _are_tags(tags, may_be_prose=separator == "_")


def _column_layout(rows: list[Row], is_spaced: bool = False) -> TaggedLayout | None:
    """Return the layout if most rows are a word and then a tag, and otherwise None.

    `is_spaced` says that the file has no tabs, so that it could be prose.
    """
    found, has_header = column_rows(rows)
    cells = [row.cells for row in found if row]
    width = max(mode(map(len, cells)), 2) if cells else 2
    pairs = [row[:2] for row in cells if len(row) == width and " " not in row[0]]
    is_table = any(role_of(pair[0]) == "word" and role_of(pair[1]) for pair in pairs[:30])
    n_titles = sum(not is_comment(" ".join(row.cells)) for row in rows) - len(cells) - has_header
    if is_table or len(pairs) <= max(_MOST * len(cells), _TOKENS_A_TITLE * n_titles):
        return None
    words, tags = (Counter(side) for side in zip(*pairs, strict=True))
    # Prose has no long runs of two-word lines between blank ones.
    n_gaps = found.count(None)
    has_sentences = width == 2 and _SHORT_SENTENCE <= n_gaps <= len(pairs) / _SHORT_SENTENCE
    may_be_prose = is_spaced and not has_sentences
    is_shouted = may_be_prose and all(word == word.upper() != word.lower() for word in words)
    if is_shouted or share(words, str.isdecimal) > _MOST or not _are_tags(tags, may_be_prose):
        return None
    if width > 2 and not repeats_like_text(len(pairs), len(set(map(tuple, pairs)))):
        return None
    return TaggedLayout(COLUMNS, found, has_header, width=width)


def _are_tags(tags: Counter[str], may_be_prose: bool = False) -> bool:
    """Return whether these counted strings look like tags: parts of speech, or a tagset's codes.

    With `may_be_prose`, only strings in capitals and longer names of parts of speech count.
    """
    known = TagMap()

    def is_name(tag: str) -> bool:
        is_clear = not may_be_prose or tag.isupper() or len(tag) > 2
        return is_clear and len(tag) < _LONGEST_TAG and " " not in tag and names_pos(tag, known)

    named = share(tags, is_name)
    if named > 0.5:
        return True
    if may_be_prose and share(tags, lambda tag: tag == tag.upper()) < _MOST:
        return False
    are_short = share(tags, lambda tag: len(tag) <= 3) > _MOST
    return looks_like_tagset(tags) and (named > 0 or are_short or tags.total() >= 2 * len(tags))
