"""Wording that messages share."""


def plural(count: int, noun: str) -> str:
    """`1 word`, `2,000 words`."""
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"
