"""Learning where a treebank cuts chunks into tokens. A chunk is a run of text between spaces."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import accumulate, pairwise, takewhile
from typing import NamedTuple

import regex

from ..files.native import Parts
from ..formats.annotated.conllu import NO_SPACE_AFTER, Record, Token, has_space_after
from ..util.look_alikes import typewriter
from ..util.spelling import is_alphabetic, lower, normalize
from .chunk_rules import Cuts, inside_addresses
from .linear import (
    RULE,
    Weights,
    fit_weights,
    outgrowing_rules,
    score,
    trust_in_treebank,
    weights_from_parts,
    weights_to_parts,
)
from .orthography import Orthography

_WINDOW = 16
_ADDRESS = re.compile(r"://|www\.|\w@\w|\.(com|org|net|html?)\b")
_LAST_WORD, _NEXT_WORD = re.compile(r"\b\w*\W?$|$"), re.compile(r"\W?\w*")
_RUN = re.compile(r"([aA0])\1+")
_KIND_WINDOWS = ((1, 1), (2, 1), (1, 2), (2, 2), (3, 2), (2, 3), (4, 4), (_WINDOW, _WINDOW))
_KINDS = {"Ll": "a", "Lu": "A", "Lt": "A", "Lo": "a", "Lm": "a", "Nd": "0"}
_MARK = "m"
# With this share of its tokens ending between two letters, a language is written without spaces.
_UNSPACED_SHARE = 0.05
_MOST_MARKS_AROUND = 4
_EDGE_MARK, _MARKED_SHARE = re.compile(r"^[-=+~'*#%_]|[-=+~]$"), 0.03
_FEW_STOPS = 0.2  # a share of the sentences
_OPENING, _CLOSING = frozenset("([«¿¡"), frozenset([*".,;:!?)]»…।۔،؟።", "..."])
_STRENGTH = 3.0
# The weights before the treebank is seen. One case to the contrary can overturn any of them.
_PRIOR = {"abbreviation": -8.0, "in address": -8.0}
_RULE_PRIOR = {f"{RULE}True": 4.0, f"{RULE}False": -4.0}
_WORD_BEFORE_STOP = regex.compile(r"\w[\w.]*$")


class ByRule(NamedTuple):
    """Where the rules would cut a chunk, and the orthography of its text."""

    cuts: Cuts
    orthography: Orthography


@dataclass(frozen=True)
class Boundaries:
    """A classifier of the places inside a chunk at which a new token starts.

    Saved weights depend on the features, so changing them takes a new version of the format.
    """

    weights: Weights
    between_letters: bool

    @classmethod
    def from_parts(cls, parts: Parts) -> "Boundaries":
        weights = weights_from_parts("boundaries", parts)
        return cls(weights, "between letters" in parts["boundaries.options"])

    def to_parts(self) -> Parts:
        options = ["between letters"] if self.between_letters else []
        return {**weights_to_parts("boundaries", self.weights), "boundaries.options": options}

    def cuts(self, chunk: str, whole: Container[str], by_rule: ByRule | None = None) -> Cuts:
        """Return the offsets at which to cut the chunk into tokens.

        A word of `whole` is kept in one piece where only marks stand around it.
        """
        if chunk.isalpha() and not self.between_letters and not (by_rule and by_rule.cuts):
            return []
        start, end = find_core(chunk, whole)
        cuts = [
            i
            for i, features in _gaps(chunk, self.between_letters, by_rule)
            if not start < i < end and score(self.weights, features) > 0
        ]
        return sorted({*cuts, start, end} - {0, len(chunk)})


# Its only weight is a bias against cutting.
AT_SPACES = Boundaries({"": -1.0}, between_letters=False)


def learn_boundaries(
    records: list[Record], by_rule: Callable[[Sequence[str]], list[ByRule]]
) -> Boundaries:
    """Fit a classifier to the way that the treebank cuts its chunks into tokens.

    `by_rule` tells where the rules would cut each chunk. That is one of the classifier's features.
    """
    chunks = Counter(chunk for record in records for chunk in _chunks(record))
    joined = (n for c, n in chunks.items() for a, b in pairwise(c) if is_alphabetic(a[-1] + b[0]))
    between_letters = sum(joined) > _UNSPACED_SHARE * sum(len(c) * n for c, n in chunks.items())

    def cases() -> Iterator[tuple[list[str], bool, float]]:
        texts = list(map("".join, chunks))
        for (tokens, n), chunk, known in zip(chunks.items(), texts, by_rule(texts), strict=True):
            cuts = set(accumulate(map(len, tokens)))
            for i, features in _gaps(chunk, between_letters, known):
                yield features, i in cuts, n**0.5

    trust = trust_in_treebank(len(records))
    prior = _PRIOR | {name: (1 - trust) * weight for name, weight in _RULE_PRIOR.items()}
    weights = fit_weights(outgrowing_rules(cases(), trust), _STRENGTH, prior)
    return Boundaries(weights, between_letters)


def marks_are_inside_tokens(records: list[Record]) -> bool:
    """Return whether many words have a mark at an edge, as Beja's `=iji` and `i=` have.

    The rules would cut such marks off, so even a treebank with no SpaceAfter has much to teach.
    """
    forms = [token.form for record in records for token in record.tokens()]
    words = [typewriter(form) for form in forms if any(map(str.isalpha, form))]
    return sum(map(bool, map(_EDGE_MARK.search, words))) > _MARKED_SHARE * len(words)


def is_written_with_spaces(records: list[Record]) -> bool:
    """Return whether the texts are the tokens with spaces between, and seldom stops or commas.

    With those, the texts may be prose that was tokenized before it was annotated.
    """
    forms = [[normalize(token.form) for token in record.tokens()] for record in records]
    texts = [normalize(record.comment("text")).split() for record in records]
    has_stops = [not _CLOSING.isdisjoint(sentence) for sentence in forms]
    return texts == forms and sum(has_stops) < _FEW_STOPS * len(records)


def with_usual_spaces(record: Record) -> Record:
    """Return the tokens of a sentence that has no SpaceAfter, with punctuation set as is usual."""
    forms = [token.form for token in record.tokens()]
    touching = (a in _OPENING or b in _CLOSING for a, b in pairwise([*forms, ""]))
    spaces = (NO_SPACE_AFTER if touches else "" for touches in touching)
    return Record([Token(form, misc=misc) for form, misc in zip(forms, spaces, strict=True)])


def mostly_whole(records: list[Record], words: list[str]) -> list[str]:
    """Return the words that mix letters with other characters and that should stay one token.

    A word is left out if the treebank splits it at least as often as not.
    """
    doubtful = {
        w for w in map(typewriter, words) if not is_alphabetic(w) and any(map(str.isalpha, w))
    }
    lead: Counter[str] = Counter()
    for tokens in (chunk for record in records for chunk in _chunks(record)):
        chunk = "".join(tokens)
        if not chunk.isalpha():
            start, end = find_core(chunk, doubtful)
            lead[chunk[start:end]] += 1 if chunk[start:end] in tokens else -1
    return sorted(word for word in doubtful if lead[word] > 0 or word not in lead)


def _chunks(record: Record) -> Iterator[tuple[str, ...]]:
    """Yield the tokens of each chunk of a sentence. A token with a space in it counts as two."""
    tokens: list[str] = []
    for token in record.tokens():
        *ended, last = typewriter(token.form).split()
        for part in ended:
            yield (*tokens, part)
            tokens = []
        tokens.append(last)
        if has_space_after(token.misc):
            yield tuple(tokens)
            tokens = []
    if tokens:
        yield tuple(tokens)


def find_core(chunk: str, whole: Container[str]) -> tuple[int, int]:
    """Return the span of the longest word of `whole` that has only marks around it, or (0, 0)."""
    head, tail = chunk[:_MOST_MARKS_AROUND], chunk[::-1][:_MOST_MARKS_AROUND]
    before, after = (len(list(takewhile(_is_sign, edge))) for edge in (head, tail))
    spans = ((a, len(chunk) - b) for a in range(before + 1) for b in range(after + 1))
    listed = [(a, b) for a, b in spans if chunk[a:b] in whole]
    return max(listed, key=lambda span: span[1] - span[0], default=(0, 0))


def _is_sign(character: str) -> bool:
    """Return whether a character is a mark or symbol: no letter, digit or combining character."""
    return _kind(character) not in "aA0m"


@cache
def _kind(character: str) -> str:
    """Return `A` for a capital, `a` for another letter, `0` for a digit, `m` for a combining mark.

    Invisible format characters are `m` too. Any other character is returned as it is.
    """
    category = unicodedata.category(character)
    return _MARK if category[0] == "M" or category == "Cf" else _KINDS.get(category, character)


def _gaps(
    chunk: str, between_letters: bool, by_rule: ByRule | None
) -> Iterator[tuple[int, list[str]]]:
    """Yield each offset at which the chunk might be cut, with its features."""
    kinds = "".join(map(_kind, chunk))
    if by_rule is None:
        yield from ((i, _features(chunk, kinds, i)) for i in _candidates(kinds, between_letters))
        return
    in_address = inside_addresses(chunk)
    for i in sorted({*_candidates(kinds, between_letters), *by_rule.cuts}):
        here, rule = kinds[i - 1 : i + 1], f"{RULE}{i in by_rule.cuts}"
        if i in in_address:
            # How a slash or a stop is cut in prose says nothing of one in an address.
            yield i, ["in address", f"in address {here}"]
        else:
            features = [*_features(chunk, kinds, i), rule, f"{rule} {here}"]
            yield i, features + _abbreviation_features(chunk, i, by_rule.orthography)


def _abbreviation_features(chunk: str, i: int, orthography: Orthography) -> list[str]:
    """Return the features for a cut at `i`, if it would take the stop off an abbreviation."""
    if chunk[i] != "." or chunk[i + 1 : i + 2] == ".":
        return []
    word = _WORD_BEFORE_STOP.search(chunk, max(i - _WINDOW, 0), i)
    if word is None or not orthography.is_abbreviation(word[0]):
        return []
    # Treebanks differ on ordinals, and a number often ends a sentence, so nothing is assumed.
    return ["ordinal"] if word[0].isdecimal() else ["abbreviation"]


def _candidates(kinds: str, between_letters: bool) -> list[int]:
    """Return the offsets at which a cut is possible, given the `_kind` of each character.

    No cut is made between digits, before a combining mark, or between letters unless allowed.
    """
    never = ("00",) if between_letters else ("00", "aa", "aA", "Aa", "AA", "ma", "mA")
    return [
        i for i in range(1, len(kinds)) if kinds[i] != _MARK and kinds[i - 1 : i + 1] not in never
    ]


def _features(chunk: str, kinds: str, i: int) -> list[str]:
    """Describe the characters, words and kinds of character on both sides of a cut at `i`."""
    start, end = max(i - _WINDOW, 0), i + _WINDOW
    left, right = "^" + lower(chunk[start:i]), lower(chunk[i:end]) + " "
    before, after = "^" + _outline(kinds[start:i]), _outline(kinds[i:end]) + " "
    last_word, next_word = _LAST_WORD.search(left)[0], _NEXT_WORD.match(right)[0]  # type: ignore[index]
    here = kinds[i - 1 : i + 1]
    categories = [unicodedata.category(c) for c in chunk[i - 1 : i + 1]]
    return [
        f"categories {categories[0][0]} {categories[1][0]} {chunk[i - 1] == chunk[i]}",
        f"category {categories[0]} {categories[1]}",
        f"address {bool(_ADDRESS.search(left + right))} {len(after) > 2}",
        *[f"left {left[-n:]}" for n in (1, 2, 3)],
        *[f"right {right[:n]}" for n in (1, 2, 3)],
        *[f"letters {left[-m:]} {right[:n]}" for m, n in ((1, 1), (2, 1), (1, 2), (2, 2), (3, 1))],
        *[f"kinds {before[-m:]} {after[:n]}" for m, n in _KIND_WINDOWS],
        f"short {kinds[:i] if i < 5 else ''} {after[:2]}",
        f"after word {last_word} {after[:2]}",
        f"before word {before[-2:]} {next_word}",
        f"words {last_word} {next_word}",
        f"lengths {min(len(last_word), 6)} {before[-2:]} {after[:2]}",
        f"length after {here} {min(len(next_word), 6)}",
    ]


@lru_cache(maxsize=2**12)
def _outline(kinds: str) -> str:
    """Shorten a string of character kinds, so that each run of letters or digits becomes one."""
    return _RUN.sub(r"\1", kinds.replace(_MARK, "a"))
