"""Choosing the sentences that are most worth correcting."""

from collections import Counter
from collections.abc import Container, Sequence
from heapq import heapify, heappop, heappush

from ..annotation.records import CONFIDENCES
from ..formats.annotated.conllu import Record, Token, misc_value
from ..formats.annotated.sentence_keys import record_key
from ..util.spelling import lower

# Shorter ones are mostly titles and scraps, and longer ones mostly lists.
_LENGTHS = range(5, 41)
_LEAST_SHARE_OF_WORDS = 0.6


def choose_sentences(records: Sequence[Record], n: int, annotated: Container[str]) -> list[int]:
    """Return the indices of the `n` sentences most worth correcting, the best first.

    The records have confidences. Those whose key is in `annotated` are passed over. A sentence is
    worth its expected errors for each word. A word counts for less each time that a chosen sentence
    has had it, so the next is of another kind.
    """
    fresh = {record_key(record): i for i, record in reversed(list(enumerate(records)))}
    places = [i for key, i in fresh.items() if key not in annotated]
    usual = [i for i in places if is_prose(records[i])]
    met: Counter[str] = Counter()

    def worth(i: int) -> float:
        words = records[i].words
        return sum(_errors(word) / (1 + met[lower(word.form)]) ** 0.5 for word in words) / len(
            words
        )

    # Worth only falls, so the top of the heap is the best once it is up to date.
    heap, chosen = [(-worth(i), i) for i in (usual if len(usual) >= n else places)], list[int]()
    heapify(heap)
    while heap and len(chosen) < n:
        earlier, i = heappop(heap)
        if worth(i) < -earlier:
            heappush(heap, (-worth(i), i))
        else:
            chosen.append(i)
            met.update(lower(word.form) for word in records[i].words)
    return chosen


def _errors(word: Token) -> float:
    """Return the expected number of errors in the word's UPOS, head and glosses."""
    return sum(1 - float(misc_value(word.misc, name) or 1) for name in CONFIDENCES)


def is_prose(record: Record) -> bool:
    """Return whether the sentence is of a usual length, and most of its tokens have letters."""
    words = sum(any(map(str.isalpha, form)) for form in record.forms())
    return len(record.words) in _LENGTHS and words >= _LEAST_SHARE_OF_WORDS * len(record.words)
