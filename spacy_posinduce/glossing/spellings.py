"""How morphemes are spelt inside words, where that differs from their underlying forms."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from difflib import SequenceMatcher
from functools import lru_cache
from itertools import accumulate, pairwise
from math import log

from ..util.spelling import lower, shared_start

LONGEST_MORPH = 40
# A change at a morpheme's edge is tried on others once so many different ones have shown it.
_LEAST_MORPHEMES = 2
_LONGEST_CHANGE = 2
_LEAST_CHANCE = 0.01

Change = tuple[bool, str, str]  # whether it is at the end; the letters there; what they become


def letters_of(morpheme: str) -> str:
    """Return a morpheme as it would be spelt if nothing changed: in lower case, with no marks."""
    return lower(morpheme).translate(dict.fromkeys(map(ord, "=<>~")))


@lru_cache(maxsize=2**16)
def cuts(word: str, morphemes: tuple[str, ...]) -> list[tuple[str, ...]]:
    """Cut a word into a spelling for each of its morphemes.

    Letters between two morphemes that belong to neither go once with each, which gives two cuts.
    """
    parts = list(map(letters_of, morphemes))
    if "".join(parts) == word or len(parts) == 1:
        return [tuple(parts) if parts[1:] else (word,)]
    blocks = SequenceMatcher(None, "".join(parts), word, autojunk=False).get_matching_blocks()
    places = {a + i: b + i for a, b, size in blocks for i in range(size)}
    earliest, latest = [], []
    for boundary in list(accumulate(map(len, parts)))[:-1]:
        earliest.append(max((b + 1 for a, b in places.items() if a < boundary), default=0))
        latest.append(min((b for a, b in places.items() if a >= boundary), default=len(word)))
    found = (
        tuple(word[a:b] for a, b in pairwise([0, *own, len(word)])) for own in (earliest, latest)
    )
    return list(dict.fromkeys(found))


def spelling_table(seen: Mapping[str, Mapping[str, float]]) -> dict[str, dict[str, float]]:
    """Map each spelling to its morphemes, each with the log chance that it is spelt so.

    `seen` counts each morpheme's spellings. It may also have its own letters, and any change at an
    edge that other morphemes have shown.
    """
    changes, table = _common_changes(seen), defaultdict[str, dict[str, float]](dict)
    for morpheme, counts in seen.items():
        letters, total = letters_of(morpheme), sum(counts.values()) + 1
        chances: dict[str, float] = defaultdict(float, counts)
        chances[letters] += 1 / 2
        for spelling, chance in _changed(letters, changes):
            chances[spelling] += chance / 2
        for spelling, weight in chances.items():
            if len(spelling) <= LONGEST_MORPH:
                table[spelling][morpheme] = log(weight / total)
    return dict(table)


def _common_changes(
    seen: Mapping[str, Mapping[str, float]],
) -> dict[tuple[bool, str], dict[str, float]]:
    """Find, for the letters at an edge, what they become and in what share of the morphemes."""
    shown: Counter[Change] = Counter()
    edges: Counter[tuple[bool, str]] = Counter()
    for morpheme, counts in seen.items():
        letters = letters_of(morpheme)
        edges.update(_edges(letters))
        shown.update(change for spelling in counts for change in _changes(letters, spelling))
    found: dict[tuple[bool, str], dict[str, float]] = defaultdict(dict)
    for (at_end, old, new), morphemes in shown.items():
        share = morphemes / (edges[at_end, old] + 1)
        if morphemes >= _LEAST_MORPHEMES and share >= _LEAST_CHANCE:
            found[at_end, old][new] = share
    return found


def _edges(letters: str) -> list[tuple[bool, str]]:
    """List the last and the first few letters of a morpheme, which are never all of it."""
    sizes = range(1, min(_LONGEST_CHANGE + 1, len(letters)))
    return [edge for n in sizes for edge in ((True, letters[-n:]), (False, letters[:n]))]


def _changes(letters: str, spelling: str) -> Iterator[Change]:
    """Yield the change that turns a morpheme into a spelling, if it is short and at one edge."""
    for at_end, step in ((True, 1), (False, -1)):
        old, new = letters[::step], spelling[::step]
        kept = min(shared_start(old, new), len(old) - 1)
        if old != new and kept and len(old) - kept <= _LONGEST_CHANGE >= len(new) - kept - 1:
            yield at_end, old[kept:][::step], new[kept:][::step]


def _changed(
    letters: str, changes: Mapping[tuple[bool, str], Mapping[str, float]]
) -> Iterator[tuple[str, float]]:
    for at_end, old in _edges(letters):
        for new, share in changes.get((at_end, old), {}).items():
            yield letters[: -len(old)] + new if at_end else new + letters[len(old) :], share
