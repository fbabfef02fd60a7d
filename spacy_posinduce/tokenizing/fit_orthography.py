"""Learning an Orthography from the counts of the chunks between spaces.

As in Kiss and Strunk (2006), an abbreviation is short and seldom lacks its full stop. The same is
true of many verbs that end sentences, so what comes after the stop counts too.
"""

import re
from collections import Counter, defaultdict
from typing import Any

import numpy as np
import regex

from ..util.look_alikes import typewriter
from ..util.spelling import lower
from .orthography import Orthography, abbreviation_key

# What follows a full stop.
_LOWER, _NAME, _OPENER, _CASELESS, _LINE_END, _STOP = range(6)
_STOPPED = regex.compile(r"\W*(\d+|[\p{L}\p{M}]+(?:\.[\p{L}\p{M}]{1,3})*)\.([,;:]?)")
_EDGE_MARKS = "\"'()[],;:!?“”„«»‘’"
_LONGEST = 6
_MOST_LOWER_CASE = 5000
# The log odds that a word of each length is an abbreviation.
_BY_LENGTH = {1: 0.0, 2: -1.5, 3: -2.5, 4: -3.5, 5: -5.0, 6: -6.0}
# How often a stop follows an abbreviation, and other words, of which a few often end a clause.
_STOP_RATE = 0.9
_OTHER_STOP_RATES = {0.08: 0.85, 0.7: 0.15}
# The shares of lower case, names and openers: after a title, another abbreviation, and a sentence.
_AFTER_ABBREVIATIONS = np.array([[0.05, 0.8, 0.15], [0.65, 0.2, 0.15]])
_AFTER_SENTENCE = np.array([0.05, 0.3, 0.65])
_LINE_END_RATE = 0.04
_SMOOTHING = 20
# The apostrophe is a letter if it ends this share and number of chunks, and this many times
# more than it opens. A quotation mark would open as many as it closes.
_LETTER_SHARE, _LEAST_LETTERS, _LEAD = 0.01, 10, 4
_FINAL_APOSTROPHE = re.compile(r"[^\W\d]'\W*$")
# One letter after it is more likely a clitic of tokenized text, such as the English 's.
_FIRST_APOSTROPHE = regex.compile(r"[\"(\[]*'([\p{L}\p{M}]{2,}(?:'[\p{L}\p{M}]+)*)")
_LAST_APOSTROPHE = re.compile(r"'\W*$")
_LEAST_FIRST_LETTERS = 5


def learn_orthography(chunks: list[str], bigrams: Any) -> Orthography:
    """Find a text's abbreviations, its lower-case words, and whether its apostrophe is a letter.

    `bigrams` is a sparse matrix of counts, chunks by chunks, with a last row and column for the
    ends of lines.
    """
    bigrams = bigrams.tocsr()
    counts = dict(zip(chunks, bigrams.sum(axis=1).tolist(), strict=False))
    common = (w for w, n in counts.items() if n > 1 and w.islower() and w.isalpha())
    lower_case = {word for word in common if counts[word] > counts.get(word.capitalize(), 0)}
    kinds = np.array([*(_kind_of(chunk, lower_case) for chunk in chunks), _LINE_END])
    followers = bigrams @ np.eye(_STOP + 1, dtype=np.int32)[kinds]
    openers = sorted(lower_case, key=lambda w: (-counts.get(w.capitalize(), 0), -counts[w], w))
    return Orthography(
        frozenset(_abbreviations(chunks, followers)),
        frozenset(openers[:_MOST_LOWER_CASE]),
        _ends_words(counts) or _starts_words(counts),
    )


def _kind_of(chunk: str, lower_case: set[str]) -> int:
    """Classify a chunk as what may follow a full stop: lower case, a name, an opener and so on.

    An opener is a capitalised word that is usually in `lower_case`, so it likely opens a sentence.
    """
    word = chunk.strip(_EDGE_MARKS)
    if word[:1].isupper():
        return _OPENER if lower(word) in lower_case else _NAME
    if word[:1].islower() or word[:1].isdigit():
        return _LOWER
    return _STOP if chunk == "." else _CASELESS


def _abbreviations(chunks: list[str], followers: np.ndarray) -> list[str]:
    """Return the words that are likelier than not to be abbreviations, without their stops.

    `followers` is chunks by kinds: how often a chunk of each `_kind_of` comes next.
    """
    stopped: defaultdict[str, np.ndarray] = defaultdict(lambda: np.zeros(_STOP + 1))
    bare: Counter[str] = Counter()
    # Text that is already tokenized shows nothing of whether a word takes a stop.
    unstopped = followers[:, :_STOP].sum(axis=1).tolist()
    for row, chunk in enumerate(chunks):
        if "." in chunk and (match := _STOPPED.fullmatch(chunk)):
            word = abbreviation_key(match[1])
            counted = stopped[word if _length(word) <= _LONGEST else ""]
            if match[2]:
                counted[_LOWER] += unstopped[row]
            else:
                counted += followers[row]
        elif len(chunk) <= _LONGEST + 2:
            bare[chunk.strip(_EDGE_MARKS)] += unstopped[row]
    after_long_words = stopped.pop("", np.zeros(_STOP + 1))
    return [
        word
        for word, after in stopped.items()
        if (after.sum() > 1 or len(word) < 3)
        and _by_spelling(word, after.sum(), bare[word]) + _by_followers(after, after_long_words) > 0
    ]


def _length(word: str) -> int:
    """Return the length of the word's longest part between full stops."""
    return max(map(len, word.split(".")))


def _by_spelling(word: str, stopped: float, bare: int) -> float:
    """Return the log odds of an abbreviation, from length and uses with and without a stop."""
    if word.isdecimal():
        return _BY_LENGTH[2]

    def likelihood(rate: float) -> float:
        return stopped * np.log(rate) + bare * np.log(1 - rate)

    others = [np.log(share) + likelihood(rate) for rate, share in _OTHER_STOP_RATES.items()]
    # A word that always has a stop may still be one that ends sentences, however common it is.
    evidence = min(likelihood(_STOP_RATE) - np.logaddexp.reduce(others), 3)
    return _BY_LENGTH[_length(word)] + evidence


def _by_followers(after: np.ndarray, after_sentences: np.ndarray) -> float:
    """Return the log of how much likelier a word's followers are if it is an abbreviation.

    Both arrays count followers by `_kind_of`: `after` for this word with a stop, and
    `after_sentences` for long words with a stop, which are taken to end sentences.
    """
    cased = after_sentences[:_CASELESS] + _SMOOTHING * _AFTER_SENTENCE
    by_kind = np.log(_AFTER_ABBREVIATIONS / (cased / cased.sum())) @ after[:_CASELESS]
    line_ends = np.clip(
        after_sentences[_LINE_END] / (after_sentences.sum() + 1), _LINE_END_RATE, 0.8
    )
    by_line = after[_LINE_END] * np.log(_LINE_END_RATE / line_ends)
    by_line += after[:_LINE_END].sum() * np.log((1 - _LINE_END_RATE) / (1 - line_ends))
    return float(np.logaddexp.reduce(by_kind) - np.log(len(by_kind)) + by_line)


def _ends_words(counts: dict[str, int]) -> bool:
    """Return whether many chunks end in an apostrophe, and far fewer start with one."""
    opening = closing = 0
    for chunk, count in counts.items():
        if not chunk.isalpha() and "'" in (typed := typewriter(chunk)):
            opening += count if typed.lstrip('"([').startswith("'") else 0
            closing += count if _FINAL_APOSTROPHE.search(typed) else 0
    return closing >= max(_LEAST_LETTERS, _LETTER_SHARE * sum(counts.values()), _LEAD * opening)


def _starts_words(counts: dict[str, int]) -> bool:
    """Return whether many chunks start with an apostrophe that seems to open no quotation.

    Either far fewer end in one, or most are words that recur and never come without it.
    """
    opened: Counter[str] = Counter()
    closing = 0
    for chunk, count in counts.items():
        if not chunk.isalpha() and "'" in (typed := typewriter(chunk)):
            first, last = _FIRST_APOSTROPHE.match(typed), _LAST_APOSTROPHE.search(typed)
            # A word with one at each end may be quoted, and shows nothing.
            if first and not last:
                opened[lower(first[1])] += count
            elif last and not first:
                closing += count
    if opened.total() < max(_LEAST_FIRST_LETTERS, _LETTER_SHARE * sum(counts.values())):
        return False
    bare = {lower(typewriter(chunk)).lstrip('"([').rstrip(_EDGE_MARKS + ".") for chunk in counts}
    bound = sum(n for word, n in opened.items() if n > 1 and word not in bare)
    return opened.total() >= _LEAD * closing or 2 * bound > opened.total()
