"""Short keys by which a sentence is known again."""

import zlib
from collections.abc import Iterable

from ...util.look_alikes import fold_marks
from ...util.spelling import lower
from .conllu import Record

# In a pipeline's meta: the keys of the sentences that it was trained or scored on.
ANNOTATED = "posinduce_annotated"


def sentence_key(forms: Iterable[str]) -> str:
    """The same for a sentence however it is spaced, so that an annotated one is known again."""
    letters = "".join(fold_marks(lower(form)) for form in forms).replace(" ", "")
    return f"{zlib.crc32(letters.encode()):08x}"


def record_key(record: Record) -> str:
    return sentence_key(token.form for token in record.tokens())
