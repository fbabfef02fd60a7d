"""What Unicode says of marks and spaces, so that no script needs rules of its own."""

import re
from functools import cache

import regex

from ..util.spelling import INVISIBLE_MARKS

ZERO_WIDTH_SPACE = "\u200b"
# Punctuation beyond ASCII that is no part of a word it touches.
# Apostrophes, Hebrew's geresh and Tibetan's syllable dot are spelling, and so are hyphens.
EDGE_MARK = r"[\p{P}--\p{ASCII}--\p{Pd}--\p{Pc}--[’‘׳״་]]"
# Punctuation beyond ASCII that ends a word even with no space after it.
DIVIDER = r"[\p{Terminal_Punctuation}--\p{ASCII}]"
# Unicode leaves out Tibetan's stops and Ethiopic's typed one, and counts Myanmar's comma.
_STOP = regex.compile(r"(?V1)[.…]*[\p{Sentence_Terminal}--၊][\p{Term}…]*|[།༎។៕]+|፡፡")
_BORROWED_STOPS = {";": regex.compile(r"\p{Greek}"), ":": regex.compile(r"\p{Armenian}")}
_CLOSER = regex.compile(r"[\p{Pe}\p{Pf}\p{Quotation_Mark}]+")
_UNSPACED = regex.compile(r"[\p{Line_Break=SA}\p{Han}\p{Hiragana}\p{Katakana}\p{Tibetan}]")
# No script has characters of interest beyond the first two planes.
_LAST_CODE = 0x1FFFF


@cache
def characters(properties: str) -> str:
    """Rewrite a `regex` class of Unicode properties as ranges for `re`, which spaCy uses."""
    runs = regex.findall(f"(?V1){properties}+", _every_character())
    return "[" + "".join(f"{re.escape(run[0])}-{re.escape(run[-1])}" for run in runs) + "]"


@cache
def _every_character() -> str:
    return "".join(map(chr, range(_LAST_CODE + 1)))


def ends_sentence(token: str, previous: str) -> bool:
    """Return whether the token is a full stop, question mark or the like, in any script.

    `previous` is the token before it: `;` ends a sentence after Greek, and `:` after Armenian.
    """
    if token in _BORROWED_STOPS:
        return bool(_BORROWED_STOPS[token].search(previous))
    return not token.isalnum() and bool(_STOP.fullmatch(token))


def is_closer(token: str) -> bool:
    """Return whether the token consists of closing brackets and quotation marks."""
    return bool(_CLOSER.fullmatch(token))


def is_unspaced(word: str) -> bool:
    """Return whether the word starts in a script that is written with no spaces between words."""
    return bool(_UNSPACED.match(word))


def plain(text: str) -> str:
    """Turn zero-width spaces into spaces, and remove invisible marks that affect only layout."""
    # Looking for each mark in turn is many times faster than one regular expression.
    for mark in () if text.isascii() else filter(text.__contains__, INVISIBLE_MARKS):
        text = text.replace(mark, "")
    return text.replace(ZERO_WIDTH_SPACE, " ")
