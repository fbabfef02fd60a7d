"""Where a treebank starts its sentences, as far as that differs from the rules."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from operator import or_

from ..files.native import Parts
from ..formats.annotated.conllu import Record, has_space_after
from ..util.caches import Memo
from ..util.look_alikes import fold_marks
from ..util.spelling import is_capitalised, is_punctuation, lower, shape
from .linear import (
    RULE,
    Decision,
    Weights,
    fit_weights,
    outgrowing_rules,
    score,
    trust_in_treebank,
    weights_from_parts,
    weights_to_parts,
)
from .orthography import Orthography
from .sentence_rules import Paragraph, starts_by_marks, starts_by_rule

_REACH = 3
_STRENGTH = 0.3
# The weight by which the rules hold until the treebank shows otherwise.
_PRIOR = 3.0
# A paragraph of fewer words may be in one case by chance.
_LEAST_WORDS_IN_ONE_CASE = 8

# Of a gap: the kinds of the six tokens around it; whether it and the gap on each side have a space;
# and whether the rules, and the marks alone, start a sentence there.
Shapes = tuple[tuple[str, ...], tuple[bool, ...], bool, bool]


@dataclass(frozen=True)
class Sentences:
    """A classifier of the tokens that start sentences.

    Saved weights depend on the features, so changing them takes a new version of the format.
    """

    weights: Weights
    lower_case: frozenset[str]  # words that are usually in lower case inside a sentence
    knows_spaces: bool  # whether the treebank recorded SpaceAfter

    @classmethod
    def from_parts(cls, parts: Parts) -> "Sentences":
        weights, lower_case = weights_from_parts("sentences", parts), parts["sentences.lower_case"]
        return cls(weights, frozenset(lower_case), "spaces" in parts["sentences.options"])

    def to_parts(self) -> Parts:
        return {
            **weights_to_parts("sentences", self.weights),
            "sentences.lower_case": sorted(self.lower_case),
            "sentences.options": ["spaces"] if self.knows_spaces else [],
        }

    def starts_in_any_case(self, paragraph: Paragraph, by_rule: list[bool]) -> list[bool]:
        """Return whether each token starts a sentence, allowing for text that is all in one case.

        The classifier relies on capitals. So in upper-case text the rules alone decide, and in
        lower-case text their starts are added to its own.
        """
        words = [token for token in paragraph.tokens if token.isalpha()]
        if len(words) >= _LEAST_WORDS_IN_ONE_CASE and all(map(str.isupper, words)):
            return by_rule
        starts = self.starts(paragraph, by_rule)
        if len(words) >= _LEAST_WORDS_IN_ONE_CASE and all(map(str.islower, words)):
            return list(map(or_, starts, by_rule))
        return starts

    def starts(self, paragraph: Paragraph, by_rule: list[bool]) -> list[bool]:
        """Return whether each token starts a sentence, given what the rules say of each."""
        starts = [not i for i in range(len(paragraph.tokens))]
        for i, words, shapes in self._gaps(paragraph, by_rule):
            by_words = sum(filter(None, map(self.weights.get, _word_features(words, shapes))))
            starts[i] = self._shape_scores[shapes] + by_words > 0
        return starts

    def candidates(
        self, paragraph: Paragraph, by_rule: list[bool]
    ) -> Iterator[tuple[int, list[str]]]:
        """Yield the index and the features of each later token that could start a sentence."""
        for i, words, shapes in self._gaps(paragraph, by_rule):
            yield i, [*_shape_features(shapes), *_word_features(words, shapes)]

    def _gaps(
        self, paragraph: Paragraph, by_rule: list[bool]
    ) -> Iterator[tuple[int, list[str], Shapes]]:
        """Yield the index of each such token, with the six words around the gap, and its Shapes."""
        tokens, edge = paragraph.tokens, ("",) * _REACH
        words = [*edge, *map(lower, tokens), *edge]
        kinds = (*edge, *map(self._known_kinds.__getitem__, tokens), *edge)
        spaces = (True, True, *(space or not self.knows_spaces for space in paragraph.spaces))
        by_marks = starts_by_marks(paragraph)
        for i in range(1, len(tokens)):
            if not (tokens[i - 1].isalpha() and tokens[i][0].islower()):
                window = slice(i, i + 2 * _REACH)
                yield i, words[window], (kinds[window], spaces[i : i + 3], by_rule[i], by_marks[i])

    @cached_property
    def _shape_scores(self) -> Memo[Shapes, float]:
        return Memo(self._shape_score)

    def _shape_score(self, shapes: Shapes) -> float:
        return score(self.weights, _shape_features(shapes))

    @cached_property
    def _known_kinds(self) -> Memo[str, str]:
        return Memo(self._kind)

    def _kind(self, token: str) -> str:
        """Return a mark itself, or a word's shape, plus `*` for an unusual capital and any stop."""
        kind = shape(token)
        if kind == "punctuation":
            return token[:3]
        if is_capitalised(token) and lower(token) in self.lower_case:
            kind += "*"
        return kind + "." if token.endswith(".") else kind


def learn_sentences(
    records: list[Record], knows_spaces: bool, orthography: Orthography
) -> Sentences | None:
    """Fit a classifier to the treebank's sentence starts; None if no paragraph has two."""
    paragraphs = list(_paragraphs(records))
    if len(records) == len(paragraphs):
        return None  # No sentence ends inside a paragraph, so all it could teach is never to split.
    inside = Counter(token.form for record in records for token in list(record.tokens())[1:])
    common = (w for w, n in inside.items() if w.islower() and n > inside[w.capitalize()])
    blank = Sentences({}, orthography.lower_case.union(common), knows_spaces)
    cases: Iterator[Decision] = (
        (features, i in starts, 1.0)
        for paragraph, starts in paragraphs
        for i, features in blank.candidates(paragraph, starts_by_rule(paragraph, orthography))
    )
    trust = trust_in_treebank(len(records))
    weights = fit_weights(outgrowing_rules(cases, trust), _STRENGTH, _prior(trust))
    return Sentences(weights, blank.lower_case, knows_spaces)


def _prior(trust: float) -> Weights:
    """Return the weights before a treebank is seen: the rules', or for a large one the marks'.

    The rules are cautious, and a large treebank shows for itself where a stop ends no sentence.
    """
    weights = {RULE: (1 - trust) * _PRIOR, "marks ": trust * _PRIOR}
    return {
        f"{name}{is_so}": w if is_so else -w
        for name, w in weights.items()
        for is_so in (True, False)
    }


def _paragraphs(records: list[Record]) -> Iterator[tuple[Paragraph, set[int]]]:
    """Yield each paragraph of a treebank, with the indices of the tokens that start sentences."""
    paragraph, starts = Paragraph([], []), set[int]()
    for record in records:
        if record.opens_paragraph() and starts:
            yield paragraph, starts
            paragraph, starts = Paragraph([], []), set()
        starts.add(len(paragraph.tokens))
        for token in record.tokens():
            paragraph.tokens.append(fold_marks(token.form))
            paragraph.spaces.append(has_space_after(token.misc))
    yield paragraph, starts


def _shape_features(shapes: Shapes) -> list[str]:
    """List the features for a sentence break that depend on no word's letters."""
    kinds, spaces, by_rule, by_marks = shapes
    gap = "".join("_" if space else "+" for space in spaces)
    spans = ((2, 3), (3, 4), (2, 4), (1, 4), (2, 5), (1, 5), (0, 4), (2, 6), (1, 3), (3, 5))
    return [
        f"{RULE}{by_rule}",
        f"{RULE}{by_rule} {kinds[3]}",
        f"marks {by_marks}",
        f"marks {by_marks} {kinds[3]}",
        f"spaces {gap} {kinds[2]} {kinds[3]}",
        f"spaces {gap} {kinds[1]} {kinds[2]} {kinds[3]}",
        *[f"kinds {a} {' '.join(kinds[a:b])}" for a, b in spans],
    ]


def _word_features(words: list[str], shapes: Shapes) -> list[str]:
    """List the other features for a sentence break in the middle of six tokens."""
    _, earlier, last, first, second, _ = words
    kinds, spaces, _, _ = shapes
    return [
        f"space {spaces[1]} {is_punctuation(last)} {is_punctuation(first)}",
        f"word 0 {earlier}",
        f"word 1 {last}",
        f"word 2 {first}",
        f"word 3 {second}",
        f"last {last} {kinds[3]}",
        f"first {kinds[2]} {first} {kinds[3]}",
        f"first {first} {kinds[3]}",
        f"before {earlier} {last}",
        f"across {last} {first}",
        f"after {first} {second}",
        f"second {kinds[3]} {second}",
        f"length {min(len(earlier), 4)} {kinds[1]} {last}",
        f"ending {earlier[-2:]} {kinds[2]}",
        f"ending {last[-2:]}",
    ]
