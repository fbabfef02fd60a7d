"""What a glosser takes from a dictionary: stems and affixes, with their spellings and glosses."""

import re
from typing import NamedTuple

# Dictionaries mark an affix with - or ~, and a bound stem with *. A clitic, with =, may be a word.
_BOUND = re.compile(r"[-~*].+|.+[-~]")


class Headword(NamedTuple):
    """An entry. Its forms have their marks: `-ler` is a suffix, `=de` a clitic and `ev` a stem."""

    forms: list[str]  # the headword, and then its allomorphs and variants
    glosses: dict[str, list[str]]  # by language, one for each sense
    has_category: bool = False


def free_forms(forms: list[str]) -> list[str]:
    """Return an entry's forms that can stand as words; none if its first form cannot."""
    words = ["" if _BOUND.fullmatch(form) else form.strip("=") for form in forms]
    return list(filter(None, words)) if words[0] else []
