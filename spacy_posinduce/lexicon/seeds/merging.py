"""Several seeds as one. Whether a later one adds to a word or corrects it depends on its kind."""

import logging
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import NamedTuple

from ...formats import notation
from ...formats.notation import word_class
from ...formats.seeds.entries import Entry, Kind
from ...util.messages import plural, some
from ..lexicon import Lexicon, from_entries, to_entries
from .weighing import find_dictionaries, weighed

log = logging.getLogger(__name__)


Entries = list[Entry]  # of one word


class Part(NamedTuple):
    """One seed's lexicon, with its name for messages and its kind."""

    name: str
    kind: Kind
    lexicon: Lexicon


def merge(parts: Sequence[Part], correct: bool = True) -> Lexicon:
    """Merge seeds into one lexicon, in order. A table corrects the words of earlier seeds.

    Without `correct`, every part only adds readings, as the parts of a gold standard do.
    """
    if len(parts) == 1:
        return parts[0].lexicon
    merged = _merge_parts(parts, correct, _report)
    are_dictionaries = find_dictionaries([part.lexicon for part in parts])
    if correct and any(are_dictionaries):
        others = [part for part, is_one in zip(parts, are_dictionaries, strict=True) if not is_one]
        own = _merge_parts(others, correct, lambda *_: None)
        merged = {word: weighed(entries, own.get(word, [])) for word, entries in merged.items()}
    return from_entries(chain.from_iterable(merged.values()))


def _merge_parts(
    parts: Sequence[Part], correct: bool, report: Callable[[str, list[str], set[str]], None]
) -> dict[str, Entries]:
    """Merge each word's entries in order, and tell `report` which words each seed corrected."""
    merged: dict[str, Entries] = {}
    seen_in_text: set[str] = set()
    for part in parts:
        changed = []
        for word, later in _by_word(part.lexicon).items():
            earlier = merged.get(word, [])
            may_correct = correct and part.kind is Kind.TABLE
            merged[word] = _merge_word(earlier, later, may_correct, word in seen_in_text)
            if any(not _agreeing(old, merged[word]) for old in earlier):
                changed.append(word)
        report(part.name, changed, seen_in_text)
        seen_in_text.update(part.lexicon if part.kind is Kind.TEXT else ())
    return merged


def settled_words(parts: Sequence[Part]) -> set[str]:
    """Return the seeds' words that a person need not be asked about.

    That is all but those which only dictionaries list, under several parts of speech. A dictionary
    does not say which of them is usual.
    """
    settled: set[str] = set()
    possible = defaultdict(set)
    for part in parts:
        if part.kind is not Kind.DICTIONARY:
            settled.update(part.lexicon)
            continue
        for entry in to_entries(part.lexicon):
            possible[entry.word].add(word_class(entry.attributes))
    return settled | {word for word, classes in possible.items() if len(classes) == 1}


def _merge_word(earlier: Entries, later: Entries, may_correct: bool, in_text: bool) -> Entries:
    """Merge one word's entries from earlier seeds with those from a later seed.

    With `may_correct`, later entries that have no counts replace those that they contradict.
    `in_text` says that the word was seen in annotated text, which is harder to overrule.
    """
    if not earlier or (_is_induced(earlier) and not _is_induced(later) and not may_correct):
        return later
    if _is_induced(later) and not _is_induced(earlier):
        return earlier
    if not may_correct or any(entry.count_ for entry in later):
        readings = _add(earlier, later)
    else:
        readings = _correct(earlier, later)
        # A list need not be complete, so text is overruled only by a flat contradiction.
        if in_text and any(_agreeing(new, earlier) for new in later):
            readings += [old for old in earlier if not _agreeing(old, later)]
    # Readings share a word by their counts only if all have one.
    least = 1 if any(entry.count_ for entry in readings) else 0
    return [
        Entry(e.word, e.attributes, max(e.count_, least), None, later[0].source, e.lemma)
        for e in (_with_lemma(entry, earlier + later) for entry in readings)
    ]


def _add(earlier: Entries, later: Entries) -> Entries:
    """Return both lists of entries, less any with no count that another entry already covers."""
    both = earlier + later
    counted = {entry.attributes for entry in both if entry.count_}
    return [
        entry
        for entry in both
        if entry.count_
        or not (entry.attributes in counted or any(_parse(entry) < _parse(o) for o in both))
    ]


def _correct(earlier: Entries, later: Entries) -> Entries:
    """Return the later entries, with the counts and features of earlier ones that they confirm."""
    readings, unclaimed = [], list(earlier)
    for new in later:
        for old in _agreeing(new, earlier):
            attributes = notation.render(_parse(old) | _parse(new))
            count = old.count_ if old in unclaimed else 0
            unclaimed = [other for other in unclaimed if other != old]
            readings.append(Entry(new.word, attributes, count, lemma=new.lemma or old.lemma))
        if not _agreeing(new, earlier):
            readings.append(new)
    return readings


def _agreeing(entry: Entry, others: Iterable[Entry]) -> Entries:
    """Return those of `others` that have the same values as `entry` for every shared feature.

    So `NOUN` agrees with a noun that also has `Number=Plur`.
    """
    features = set(map(notation.feature_of, _parse(entry)))

    def agrees(other: Entry) -> bool:
        shared = features & set(map(notation.feature_of, _parse(other)))
        return all(notation.feature_of(a) not in shared for a in _parse(entry) ^ _parse(other))

    return list(filter(agrees, others))


def _with_lemma(entry: Entry, others: Entries) -> Entry:
    """Give an entry that has no lemma the lemma of another with the same part of speech."""
    tags = {a for a in _parse(entry) if notation.feature_of(a) in ("POS", "TAG")}
    lemmas = (other.lemma for other in others if other.lemma and tags & _parse(other))
    return entry._replace(lemma=entry.lemma or next(lemmas, ""))


def _parse(entry: Entry) -> set[str]:
    """Return the set of an entry's attributes."""
    return set(notation.parse(entry.attributes))


def _is_induced(readings: Entries) -> bool:
    """Return whether a word's entries were propagated or guessed, and not given by a person."""
    return readings[0].source != "seed"


def _by_word(lexicon: Lexicon) -> dict[str, Entries]:
    by_word = defaultdict(list)
    for entry in to_entries(lexicon):
        by_word[entry.word].append(entry)
    return by_word


def _report(name: str, changed: list[str], seen_in_text: set[str]) -> None:
    """Warn that the seed `name` corrected these words, if there are any."""
    if changed:
        said = f"{name} corrects {plural(len(changed), 'word')}: {some(changed)}"
        if seen_in_text.intersection(changed):
            said += ". To add to annotated text and correct nothing, give this file before it"
        log.warning("%s", said)
