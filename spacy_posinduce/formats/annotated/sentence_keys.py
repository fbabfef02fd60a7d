"""Short hashes of sentences, to recognise one that has already been annotated."""

import zlib
from collections.abc import Iterable

from ...util.look_alikes import fold_marks
from ...util.spelling import lower
from .conllu import Record

# In a pipeline's meta: the keys of the sentences that it was trained or scored on.
ANNOTATED = "posinduce_annotated"


def sentence_key(forms: Iterable[str]) -> str:
    """Hash a sentence's words, ignoring case, spacing and look-alike marks."""
    letters = "".join(fold_marks(lower(form)) for form in forms).replace(" ", "")
    return f"{zlib.crc32(letters.encode()):08x}"


def record_key(record: Record) -> str:
    """Return the `sentence_key` of a CoNLL-U sentence's tokens as written."""
    return sentence_key(token.form for token in record.tokens())
