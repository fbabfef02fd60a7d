"""Telling a slip from a label of the user's own, by how each label of a column is used.

A slip is a rare label that is nearly a standard one, or nearly one that the user has more often.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

# A label with more uses than this was meant, unless a like one has several times as many.
_FEW, _TIMES = 2, 3
# From this length on, two labels are seldom a letter apart by chance. From the next, two letters.
_LONG, _VERY_LONG = 4, 6


class Guess(NamedTuple):
    """What a doubtful label stands for. Only a sure guess is acted on."""

    meant: str  # empty if nothing is like it
    is_sure: bool = False


class Usage:
    """How often each label of a column is used, in all and with each part of speech."""

    def __init__(self, uses: Iterable[tuple[str, str]] = ()) -> None:
        self.counts: Counter[str] = Counter()
        self._classes: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for label, pos in uses:
            self.add(label, pos)

    def add(self, label: str, pos: str, count: int = 1) -> None:
        self.counts[label] += count
        self._classes[label][pos] += count

    def beside(self, label: str, other: str) -> int:
        """Count the uses of `other` on the parts of speech that `label` is used on."""
        return sum(self._classes[other][pos] for pos in self._classes[label])

    def is_rare(self, label: str, meant: str = "") -> bool:
        """Return whether a label has too few uses to be a habit, or far fewer than `meant`."""
        return self.counts[label] <= max(_FEW, self.counts[meant] / _TIMES)

    def commoner_than(self, label: str) -> list[str]:
        """List the labels that have several times the uses of this one."""
        return [other for other, n in self.counts.items() if n >= _TIMES * self.counts[label]]


def guess_label(
    label: str, usage: Usage, standard: Collection[str], names: Mapping[str, str] | None = None
) -> Guess | None:
    """Return what a label probably stands for, or None if it looks meant.

    `standard` holds the labels that are always right, and is empty for a scheme of the user's own.
    `names` maps other names, in lower case, to standard labels.
    """
    if label in standard:
        return None
    return _by_standard(label, usage, standard, names or {}) or _by_habit(label, usage)


def letters(label: str) -> str:
    """Reduce a label to its letters and digits, in lower case."""
    return re.sub(r"[\W_]", "", label.lower())


def edits(first: str, second: str) -> int:
    """Count the letters to add, drop, change or swap with the next, to turn one into the other."""
    rows = [list(range(len(second) + 1))]
    for i, a in enumerate(first, 1):
        row = [i]
        for j, b in enumerate(second, 1):
            cost = min(rows[-1][j] + 1, row[-1] + 1, rows[-1][j - 1] + (a != b))
            is_swap = i > 1 and j > 1 and (a, b) == (second[j - 2], first[i - 2])
            row.append(min(cost, rows[-2][j - 2] + 1) if is_swap else cost)
        rows.append(row)
    return rows[-1][-1]


def _by_standard(
    label: str, usage: Usage, standard: Collection[str], names: Mapping[str, str]
) -> Guess | None:
    """Guess the standard label that this one respells, spells out, shortens or misspells."""
    typed = letters(label)
    ranked = sorted(standard, key=lambda x: (-usage.beside(label, x), -usage.counts[x], x))
    if same := next((x for x in ranked if letters(x) == typed), None):
        return Guess(same, usage.is_rare(label, same) or bool(usage.counts[same]))
    near = [x for x in ranked if _are_near(typed, letters(x))]
    near.sort(key=lambda x: edits(typed, letters(x)))
    # A capital further on, or two labels in one, is a finer label, as in VerbForm=PartFut.
    is_plain = label.isalpha() and label[1:].islower()
    is_plain = is_plain and not any(label.removeprefix(x) in standard for x in standard)
    stems = [x for x in ranked if is_plain and _share_a_stem(typed, letters(x))]
    if not (meant := names.get(typed) or next(iter(near + stems), "")):
        return None
    is_long = max(len(typed), len(meant)) > _LONG
    is_likely = is_long or typed in names or meant in stems or is_stumble(typed, letters(meant))
    if not usage.is_rare(label, meant):
        return Guess(meant) if is_likely and (len(typed) > _LONG or usage.counts[meant]) else None
    is_stray = usage.counts[label] == 1 and usage.beside(label, meant) > _TIMES
    return Guess(meant, is_likely or is_stray)


def _by_habit(label: str, usage: Usage) -> Guess | None:
    """Guess the commoner label of the user's own that this one respells or misspells."""
    typed, count = letters(label), usage.counts[label]
    for other, n in usage.counts.most_common():
        if typed and n > count and letters(other) == typed:
            is_respelt = "".join(label.lower().split()) == "".join(other.lower().split())
            return Guess(other, is_respelt) if usage.is_rare(label, other) else None
    if count > 1 or len(typed) < _LONG - 1:
        return None
    for other in sorted(usage.commoner_than(label), key=lambda x: -usage.counts[x]):
        # Labels that differ in a first letter or a digit are a family, as obj, iobj and obj2 are.
        meant = letters(other)
        is_family = typed[0] != meant[:1] or re.findall(r"\d", typed) != re.findall(r"\d", meant)
        if edits(typed, meant) == 1 and is_stumble(typed, meant):
            return Guess(other, len(meant) >= _LONG)
        if edits(typed, meant) == 1 and len(meant) >= _LONG and not is_family:
            return Guess(other)
    return None


def _are_near(typed: str, meant: str) -> bool:
    """Return whether two spellings are an edit apart, or two edits if they are very long."""
    most = 2 if min(len(typed), len(meant)) >= _VERY_LONG else 1
    is_close = abs(len(typed) - len(meant)) <= most and edits(typed, meant) <= most
    # A number at the end marks one of a family, as in obj2.
    return is_close and len(meant) > 1 and not typed[-1:].isdecimal()


def _share_a_stem(typed: str, meant: str) -> bool:
    """Return whether one spelling starts the other, as in `Plural` and `Plur`."""
    shorter, longer = sorted((typed, meant), key=len)
    return len(shorter) >= _LONG - 1 and longer.startswith(shorter)


def is_stumble(typed: str, meant: str) -> bool:
    """Return whether near spellings differ only in the order of letters, or in a doubled one."""
    undoubled = (re.sub(r"(.)\1", r"\1", spelling) for spelling in (typed, meant))
    return sorted(typed) == sorted(meant) or len(set(undoubled)) == 1
