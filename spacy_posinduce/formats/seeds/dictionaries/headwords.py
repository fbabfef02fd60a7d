"""What a glosser takes from a dictionary: stems and affixes, with their spellings and glosses."""

from typing import NamedTuple


class Headword(NamedTuple):
    """An entry. Its forms have their marks: `-ler` is a suffix, `=de` a clitic and `ev` a stem."""

    forms: list[str]  # the headword, and then its allomorphs and variants
    glosses: dict[str, list[str]]  # by language, one for each sense
    has_category: bool = False
