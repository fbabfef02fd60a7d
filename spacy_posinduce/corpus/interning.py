"""Splitting text at white space without making a Python string of every token."""

import numpy as np

from ..util.compiled import compiled

_CODEC = "utf-32-le"
# The ideographic space is the last character that `str.split` splits at.
_IS_SPACE = np.array([chr(code).isspace() for code in range(0x3001)])
_SPACE = ord(" ")
# A table of this size stays in the processor's cache.
_TABLE_BITS = 17


def intern_tokens(text: str) -> tuple[list[str], np.ndarray]:
    """Split text at white space, and return its distinct strings and each token's index in them.

    `strings[places[i]]` is `text.split()[i]`. If the text has very many strings, one may be listed
    more than once.
    """
    codes = np.frombuffer(f"{text} ".encode(_CODEC), np.uint32)
    letters, places = _intern(codes, _IS_SPACE, _TABLE_BITS)
    return letters.tobytes().decode(_CODEC).split(), places


@compiled
def _intern(codes: np.ndarray, is_space: np.ndarray, bits: int) -> tuple[np.ndarray, np.ndarray]:
    """Split code points at white space, and return the distinct tokens and each token's index.

    `codes` must end in a space. The distinct tokens are returned end to end, with a space after
    each. The hash table has 2**bits slots.
    """
    letters, places = np.empty_like(codes), np.empty(len(codes) // 2, np.int32)
    starts, slots = np.zeros(len(places) + 1, np.int64), np.full(1 << bits, -1, np.int32)
    n_tokens = n_strings = begin = 0
    digest = np.uint64(0)
    for end, code in enumerate(codes):
        if code >= len(is_space) or not is_space[code]:
            digest = (digest + np.uint64(code)) * np.uint64(0x9E3779B97F4A7C15)
            continue
        if begin < end:
            slot = np.int64(digest >> np.uint64(64 - bits))
            while slots[slot] >= 0 and not _is_at(codes, begin, end, letters, starts[slots[slot]]):
                slot = (slot + 1) % len(slots)
            places[n_tokens] = slots[slot]
            if slots[slot] < 0:
                places[n_tokens] = slots[slot] = n_strings
                starts[n_strings + 1] = _copy(codes, begin, end, letters, starts[n_strings])
                n_strings += 1
                # Probing slows down past half full, so the table starts afresh.
                if n_strings % (len(slots) // 2) == 0:
                    slots[:] = -1
            n_tokens += 1
        begin, digest = end + 1, np.uint64(0)
    return letters[: starts[n_strings]], places[:n_tokens]


@compiled
def _is_at(codes: np.ndarray, begin: int, end: int, letters: np.ndarray, start: int) -> bool:
    """Return whether `codes[begin:end]` is the whole token stored at `letters[start]`."""
    for i in range(end - begin):
        if letters[start + i] != codes[begin + i]:
            return False
    return letters[start + end - begin] == _SPACE


@compiled
def _copy(codes: np.ndarray, begin: int, end: int, letters: np.ndarray, start: int) -> int:
    """Copy `codes[begin:end]` and a space to `letters[start]`, and return the next free place."""
    for i in range(end - begin):
        letters[start + i] = codes[begin + i]
    letters[start + end - begin] = _SPACE
    return start + end - begin + 1
