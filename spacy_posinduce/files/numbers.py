"""Numbers as spreadsheets in any country write them."""

import re


def parse_count(text: str) -> int:
    """Parse a whole number that may have thousands separators. An empty cell gives 0."""
    if re.fullmatch(r"\d{1,3}([.,'\s]\d{3})+", text):
        return int(re.sub(r"\D", "", text))
    number = _to_number(text or "0")
    if not (0 <= number < 1e15 and number.is_integer()):
        raise ValueError(f"the count {text!r} is not a whole number")
    return int(number)


def _to_number(text: str) -> float:
    """Parse a number with a decimal point or comma. Return NaN for anything else."""
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return float("nan")


def parse_confidence(text: str) -> float | None:
    """Parse a number from 0 to 1, or a percentage. An empty cell gives None."""
    if not text:
        return None
    number = _to_number(text.rstrip("% ")) / (100 if text.endswith("%") else 1)
    if not 0 <= number <= 1:
        raise ValueError(f"the confidence {text!r} is not a number from 0 to 1")
    return number
