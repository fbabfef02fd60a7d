"""Marks that stand for one another, depending on who typed the text and with what."""

import re
from collections.abc import Iterable

_KINDS = {"'": "’‘‚‛ʼ´′‹›", '"': "“”„‟«»″", "-": "‐‑‒–−"}
_TYPED = {mark: typed for typed, marks in _KINDS.items() for mark in marks}
# These fold only as whole tokens: inside a chunk, a dash divides words where a hyphen joins them.
_TOKENS = {"—": "-", "―": "-", "--": "-", "---": "-", "…": "...", "``": '"', "''": '"'}
_UNTYPED = re.compile(f"[{''.join(_TYPED)}]")
_ANY = re.compile(f"[{re.escape(''.join([*_KINDS, *_KINDS.values()]))}—―…`]|\\.\\.\\.")


def typewriter(text: str) -> str:
    """Replace curly quotes, apostrophes and dashes with ASCII ones, keeping the text's length."""
    return text if text.isascii() else _UNTYPED.sub(lambda mark: _TYPED[mark[0]], text)


def has_look_alikes(word: str) -> bool:
    """Return whether the word holds a quote, apostrophe, dash or ellipsis of any kind."""
    return _ANY.search(word) is not None


def with_look_alikes(words: Iterable[str]) -> list[str]:
    """Return the words that hold a quote, apostrophe, dash or ellipsis of any kind."""
    # Most words are letters alone, which is quicker to tell.
    return [w for w in words if (not w.isalpha() or "ʼ" in w) and has_look_alikes(w)]


def fold_marks(word: str) -> str:
    """Return a token with its quotes, apostrophes, dashes and ellipses spelt in ASCII.

    Tokens that differ only in such marks get the same spelling. The length may change.
    """
    if word.isalpha() and "ʼ" not in word:  # the common case
        return word
    word = typewriter(word)
    return _TOKENS.get(word, word)
