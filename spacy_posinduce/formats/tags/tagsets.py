"""Deciding whether a column of labels holds UD's parts of speech or a tagset of its own."""

import re
from collections import Counter
from collections.abc import Callable, Container
from enum import Enum, auto

from .tag_map import TagMap
from .typed import has_features, interpret, is_answer, is_notation
from .typos import misspelt_pos

# With more of UD's own tags than this, the others are likelier typos than another tagset.
_MOSTLY_UD = 0.9
_CODE = re.compile(r"[^\sa-z]{1,16}")


class Column(Enum):
    """What a column's heading, or its file's format, promises."""

    LABELS = auto()  # parts of speech or attributes, unless they clearly are not
    TAGS = auto()  # a tagset of its own, unless it clearly is UD's
    TEXT = auto()  # the tags of tagged text, which promise nothing
    CATEGORIES = auto()  # a dictionary's, among which a few unknown ones are to be expected
    FEATURES = auto()  # never a tagset
    FINE_TAGS = auto()  # always one, since the parts of speech are in another column


def looks_like_tagset(counts: Counter[str]) -> bool:
    """Return whether counted labels are codes in capitals, or a few values that recur."""
    if share(counts, lambda label: any(map(str.isalpha, label))) < 0.5:
        return False
    are_codes = share(counts, lambda label: label.isascii() and _CODE.fullmatch(label)) > 0.8
    return are_codes or counts.total() >= max(20, 4 * len(counts))


def is_own_tagset(counts: Counter[str], column: Column, tags: TagMap, own: Container[str]) -> bool:
    """Return whether a column's labels should be kept as `TAG=...` and not read as UD's.

    `own` holds the tags of the files read so far that had a tagset of their own.
    """
    bare = Counter({x: n for x, n in counts.items() if is_answer(x) and not has_features(x)})
    if not bare or any(tags.find_given(label) is not None for label in bare):
        return False
    if share(bare, own.__contains__) > 0.5:
        return True
    # A sheet may have guesses copied as `TAG=N` among tags typed as `N`.
    if any(label.startswith("TAG=") for label in counts) and share(bare, is_notation) < 0.5:
        return True
    foreign = [label for label in bare if _is_foreign(label, column, tags)]
    is_mostly_ud = share(counts, lambda x: is_notation(x) or not is_answer(x)) >= _MOSTLY_UD
    if column is Column.TAGS:
        has_codes = any(x.isupper() and not is_notation(x) and not misspelt_pos(x) for x in bare)
        return bool(foreign) or (has_codes and not is_mostly_ud)
    if column is Column.TEXT:
        return bool(foreign) and not is_mostly_ud
    if column is Column.CATEGORIES:
        return share(bare, foreign.__contains__) > 0.5
    is_unfamiliar = len(foreign) >= max(2, len(bare) / 3)
    return is_unfamiliar and not is_mostly_ud and looks_like_tagset(bare)


def share(counts: Counter[str], test: Callable[[str], object]) -> float:
    """Return the fraction of all the counted uses whose label passes the test."""
    return sum(n for label, n in counts.items() if test(label)) / max(counts.total(), 1)


def _is_foreign(label: str, column: Column, tags: TagMap) -> bool:
    """Return whether a label cannot be read as UD attributes, even allowing for a typo."""
    try:
        meaning = interpret(label, tags)
    except ValueError:
        return True
    unknown = [name for name in meaning.unknown if not misspelt_pos(name)]
    if column in (Column.TAGS, Column.TEXT):
        return bool(unknown) or not (meaning.has_pos or meaning.unknown)
    return bool(unknown) and not meaning.has_pos
