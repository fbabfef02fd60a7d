"""Marks that stand for one another, depending on who typed the text and with what."""

import re
from collections.abc import Iterable

_KINDS = {"'": "’‘‚‛ʼ´′‹›", '"': "“”„‟«»″", "-": "‐‑‒–−"}
_TYPED = {mark: typed for typed, marks in _KINDS.items() for mark in marks}
# These divide words where a hyphen would join them, so they are alike only once they are tokens.
_TOKENS = {"—": "-", "―": "-", "--": "-", "---": "-", "…": "...", "``": '"', "''": '"'}
_UNTYPED = re.compile(f"[{''.join(_TYPED)}]")
_ANY = re.compile(f"[{re.escape(''.join([*_KINDS, *_KINDS.values()]))}—―…`]|\\.\\.\\.")


def typewriter(text: str) -> str:
    """With a typewriter's apostrophes, quotes and hyphens. Each character keeps its place."""
    return text if text.isascii() else _UNTYPED.sub(lambda mark: _TYPED[mark[0]], text)


def has_look_alikes(word: str) -> bool:
    return _ANY.search(word) is not None


def with_look_alikes(words: Iterable[str]) -> list[str]:
    # Most words are letters alone, which is quicker to tell.
    return [w for w in words if (not w.isalpha() or "ʼ" in w) and has_look_alikes(w)]


def fold_marks(word: str) -> str:
    """The spelling that a word shares with those that differ from it in look-alikes alone."""
    if word.isalpha() and "ʼ" not in word:  # Most are.
        return word
    word = typewriter(word)
    return _TOKENS.get(word, word)
