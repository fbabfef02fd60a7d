"""The CoNLL 2018 shared task's measures, which allow the words found to differ from the gold ones.

Each is an F1. Punctuation counts, and relation subtypes and features outside UD's own do not.
"""

import unicodedata
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from ..formats.annotated.conllu import Record, Token
from ..formats.tags.relations import universal
from ..util.errors import InputError
from .lexicons import percent

_UNIVERSAL_FEATURES = frozenset(
    "Abbr Animacy Aspect Case Definite Degree Evident Foreign Gender Mood NumType Number Person "  # noqa: SIM905
    "Polarity Polite Poss PronType Reflex Tense VerbForm Voice".split()
)
_ROOT = -1

Offsets = tuple[int, int]


class Word(NamedTuple):
    """A word, with its position in the whole text."""

    token: Token
    span: Offsets  # of the token that holds it, in the text without spaces
    in_multiword: bool
    head: int | None  # an index among the words of all the sentences


class Analysis(NamedTuple):
    """A whole text without its spaces, the spans of its tokens and sentences, and its words."""

    letters: str
    tokens: set[Offsets]
    sentences: set[Offsets]
    words: list[Word]


def score_records(gold_records: Iterable[Record], records: Iterable[Record]) -> dict[str, float]:
    """Score an analysis against the gold one by the CoNLL 2018 measures, as F1 percentages.

    The two must spell the same text, but may split it into other words and sentences.
    """
    gold, found = _flatten(gold_records), _flatten(records)
    if gold.letters != found.letters:
        raise InputError("the analysis is not of the gold file's text")
    gold_of: dict[int | None, int | None] = dict(_align(found.words, gold.words))
    pairs = [(found.words[i], gold.words[j]) for i, j in gold_of.items()]  # type: ignore[index]
    gold_of[_ROOT] = _ROOT

    def f1(
        is_right: Callable[[Word, Word], bool], is_annotated: Callable[[Token], object]
    ) -> float:
        """Return the F1 of `is_right`, leaving out unannotated gold words and their matches."""
        judged = [(ours, theirs) for ours, theirs in pairs if is_annotated(theirs.token)]
        wanted = sum(bool(is_annotated(word.token)) for word in gold.words)
        proposed = len(found.words) - (len(pairs) - len(judged))
        return percent(2 * sum(is_right(*pair) for pair in judged), wanted + proposed)

    def agreeing(value: Callable[[Token], object]) -> float:
        return f1(lambda a, b: value(a.token) == value(b.token), lambda t: t.upos or t.xpos)

    def is_attached(ours: Word, theirs: Word) -> bool:
        return gold_of.get(ours.head, "none") == theirs.head

    def is_labelled(ours: Word, theirs: Word) -> bool:
        is_same_relation = universal(ours.token.deprel) == universal(theirs.token.deprel)
        return is_same_relation and is_attached(ours, theirs)

    return {
        "tokens": _overlap(gold.tokens, found.tokens),
        "sentences": _overlap(gold.sentences, found.sentences),
        "words": percent(2 * len(pairs), len(gold.words) + len(found.words)),
        "upos": agreeing(lambda token: token.upos),
        "xpos": agreeing(lambda token: token.xpos),
        "ufeats": agreeing(_universal_features),
        # The later parts of a word that is wrongly split have no lemma, and any will do.
        "lemmas": f1(
            lambda a, b: b.token.lemma in ("", a.token.lemma),
            lambda t: t.lemma or t.deprel == "goeswith",
        ),
        "uas": f1(is_attached, lambda token: token.head is not None),
        "las": f1(is_labelled, lambda token: token.head is not None and token.deprel),
    }


def _overlap(first: set[Offsets], second: set[Offsets]) -> float:
    """Return the F1 of one set of spans against another, as a percentage."""
    return percent(2 * len(first & second), len(first) + len(second))


def _universal_features(token: Token) -> set[str]:
    return {f for f in token.feats.split("|") if f.partition("=")[0] in _UNIVERSAL_FEATURES}


def _flatten(records: Iterable[Record]) -> Analysis:
    """Join sentences into one Analysis, with spans and heads counted from the start of the text."""
    forms, tokens, sentences, words, end = [], set(), set(), list[Word](), 0
    for record in records:
        opening, first = end, len(words)
        for token in record.tokens():
            forms.append("".join(c for c in token.form if unicodedata.category(c) != "Zs"))
            span = end, end + len(forms[-1])
            for word in record.words[token.start : token.end]:
                words.append(Word(word, span, token in record.multiwords, _head_of(word, first)))
            tokens.add(span)
            end = span[1]
        sentences.add((opening, end))
    return Analysis("".join(forms), tokens, sentences, words)


def _head_of(word: Token, first: int) -> int | None:
    """Return the index of the word's head in the whole text, given its sentence's `first`."""
    if word.head is None:
        return None
    return first + word.head - 1 if word.head else _ROOT


def _align(found: list[Word], gold: list[Word]) -> Iterator[tuple[int, int]]:
    """Yield the indices (found, gold) of the words that correspond.

    Words match by their span in the text or, around multiword tokens, by their spelling.
    """
    stretches = _multiword_stretches([*found, *gold])
    for stretch in stretches:
        ours, theirs = _within(found, stretch), _within(gold, stretch)
        our_forms = [found[i].token.form.lower() for i in ours]
        their_forms = [gold[j].token.form.lower() for j in theirs]
        yield from ((ours[i], theirs[j]) for i, j in _common_subsequence(our_forms, their_forms))
    inside = {place for start, end in stretches for place in range(start, end)}
    by_span = {word.span: j for j, word in enumerate(gold) if word.span[0] not in inside}
    yield from ((i, by_span[word.span]) for i, word in enumerate(found) if word.span in by_span)


def _within(words: list[Word], stretch: Offsets) -> list[int]:
    """Return the indices of the words whose spans lie wholly inside the stretch."""
    first, end = (bisect_left(words, edge, key=lambda word: word.span[0]) for edge in stretch)
    return [i for i in range(first, end) if words[i].span[1] <= stretch[1]]


def _multiword_stretches(words: list[Word]) -> list[Offsets]:
    """Return the spans of the multiword tokens in order, merged where they overlap."""
    stretches: list[Offsets] = []
    for start, end in sorted({word.span for word in words if word.in_multiword}):
        if stretches and start < stretches[-1][1]:
            start, end = stretches[-1][0], max(end, stretches.pop()[1])
        stretches.append((start, end))
    return stretches


def _common_subsequence(first: list[str], second: list[str]) -> list[tuple[int, int]]:
    """Return the index pairs of a longest common subsequence; of several, the earliest to match."""
    best: dict[tuple[int, int], list[tuple[int, int]]] = {}
    for i in reversed(range(len(first))):
        for j in reversed(range(len(second))):
            if first[i] == second[j]:
                best[i, j] = [(i, j), *best.get((i + 1, j + 1), [])]
            else:
                best[i, j] = max(best.get((i, j + 1), []), best.get((i + 1, j), []), key=len)
    return best.get((0, 0), [])
