"""Wording that messages share."""

from collections.abc import Sequence

_EXAMPLES = 5


def plural(count: int, noun: str) -> str:
    """`1 word`, `2,000 words`."""
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def some(names: Sequence[str]) -> str:
    """The first few, as examples."""
    listed = ", ".join(names[:_EXAMPLES])
    return f"{listed}, ..." if len(names) > _EXAMPLES else listed
