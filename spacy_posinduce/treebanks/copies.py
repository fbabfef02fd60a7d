"""Recognising copies of a sentence, such as two annotators export, so that no split parts them."""

import zlib
from collections.abc import Iterable

from ..formats.annotated.conllu import Record
from ..util.spelling import fold_spelling, is_letter

# In a pipeline's meta: the `copy_key` of each sentence whose labels it learnt from.
LEARNT_FROM = "posinduce_learnt_from"


def copy_key(record: Record) -> str:
    """Hash a sentence's letters and digits: copies may differ in tokens, case and punctuation."""
    text = fold_spelling("".join(token.form for token in record.tokens()))
    letters = "".join(c for c in text if c.isalnum() or is_letter(c)) or text
    return f"{zlib.crc32(letters.encode()):08x}"


def number_sentences(records: Iterable[Record]) -> list[int]:
    """Give each sentence a number from 0, and each copy the number of its original."""
    numbers: dict[str, int] = {}
    return [numbers.setdefault(copy_key(record), len(numbers)) for record in records]


def copies_among(records: Iterable[Record], others: Iterable[Record]) -> list[Record]:
    """List those of the sentences that have a copy among the others."""
    keys = set(map(copy_key, others))
    return [record for record in records if copy_key(record) in keys]
