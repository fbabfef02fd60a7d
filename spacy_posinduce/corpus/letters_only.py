"""Sparing a tokenizer's regular expressions the plain words that they cannot match.

Most of their time goes on finding nothing in a string of letters. Whether they can ever match in
one is read off the parsed pattern; whatever is not understood there is taken as able to.
"""

import re
import sys
from collections.abc import Callable, Iterable
from typing import Any

Search = Callable[[str], Any]


def skip_letters(search: Search, nothing: Any = None) -> Search:
    """`search`, such as a pattern's `finditer`, but quick to return `nothing` where it must."""
    pattern = getattr(search, "__self__", None)
    if not isinstance(pattern, re.Pattern) or may_match_in_letters(pattern):
        return search
    return lambda text: nothing if text.isalpha() else search(text)


def may_match_in_letters(pattern: re.Pattern[str]) -> bool:
    """False only if the pattern matches nowhere in any string for which `isalpha` holds."""
    # The parser is private to `re`, so a Python that has changed it costs speed and no more.
    parser: Any = sys.modules.get("re._parser") or sys.modules.get("sre_parse")
    try:
        return _all_may_match(parser.parse(pattern.pattern, pattern.flags))
    except (AttributeError, TypeError, ValueError):
        return True


def _all_may_match(nodes: Iterable[tuple[Any, Any]]) -> bool:
    return all(map(_may_match, nodes))


def _may_match(node: tuple[Any, Any]) -> bool:
    match str(node[0]), node[1]:
        case "LITERAL", code:
            return _has_letter(code, code)
        case "RANGE", (first, last):
            return _has_letter(first, last)
        case "CATEGORY", category:
            return str(category) not in ("CATEGORY_DIGIT", "CATEGORY_SPACE")
        case "IN", members:
            return any(map(_may_match, members))
        case "BRANCH", (_, branches):
            return any(map(_all_may_match, branches))
        case "SUBPATTERN" | "ASSERT", (*_, inner):
            return _all_may_match(inner)
        case "MAX_REPEAT" | "MIN_REPEAT", (least, _, inner):
            return least == 0 or _all_may_match(inner)
    return True


def _has_letter(first: int, last: int) -> bool:
    # In upper case, one combining mark is a letter, which matters to patterns that ignore case.
    return any(c.isalpha() or c.upper().isalpha() for c in map(chr, range(first, last + 1)))
