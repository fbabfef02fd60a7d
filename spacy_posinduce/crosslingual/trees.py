"""Support treebanks without their words: trees of placeholders, and each word's attributes."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..formats import notation
from ..formats.annotated.conllu import Sentence, Token
from ..formats.tags.relations import universal
from ..util.spelling import shape

# The treebanks share this many words equally, so that no one language sets the grammar.
_MOST_WORDS = 135_000
_LEAST_WORDS_EACH = 15_000
_LENGTHS = range(3, 61)
# The form that replaces a word of each shape. Punctuation marks keep their own form.
_PLACEHOLDERS = {
    **{"lower": "x", "title": "Xx", "upper": "XX", "number": "0"},
    **{"digits": "x0", "hyphen": "x-x", "other": "$"},
}


class Node(NamedTuple):
    form: str  # a placeholder
    pos: str
    relation: str  # without its subtype
    head: int  # the head's index in the tree; the root is its own head
    word: int = -1  # a row of `Support.attributes`
    token: int = -1  # a place among the words of `Support.sentences`, end to end


class Tree(NamedTuple):
    nodes: list[Node]
    treebank: int = 0


class Support:
    """A sample of trees from each support treebank, and statistics of their word types.

    `counts` has each type's uses, and `attributes` is types by `names`: the share of its uses that
    have each attribute. `rare_words` has the rows of each treebank's rarest types.
    """

    def __init__(self, treebanks: Sequence[list[Sentence]]) -> None:
        each = max(_MOST_WORDS // len(treebanks), _LEAST_WORDS_EACH)
        samples = [_sample(sentences, each) for sentences in treebanks]
        self.offered = list(map(len, treebanks))  # how many sentences each has, sampled or not
        # Only a pretrained encoder reads the words themselves.
        self.sentences = [[token.form for token in s] for sample in samples for s in sample]
        self.names = _shared_attributes(samples)
        rows: dict[tuple[int, str], int] = {}
        self.trees: list[Tree] = []
        uses: list[tuple[int, Token]] = []
        for number, sentences in enumerate(samples):
            for sentence in sentences:
                words = [rows.setdefault((number, token.form), len(rows)) for token in sentence]
                self.trees.append(Tree(as_nodes(sentence, words, len(uses)), number))
                uses += zip(words, sentence, strict=True)
        self.counts = np.bincount([row for row, _ in uses])
        self.attributes = self._mean_attributes(uses)
        homes = np.array([number for number, _ in rows])
        self.rare_words = [self._rarest(np.flatnonzero(homes == n)) for n in range(len(samples))]

    @property
    def relations(self) -> set[str]:
        return {node.relation for tree in self.trees for node in tree.nodes}

    def _mean_attributes(self, uses: list[tuple[int, Token]]) -> np.ndarray:
        """Return word types by attributes: the share of a type's uses that have the attribute."""
        column = {name: i for i, name in enumerate(self.names)}
        totals = np.zeros((len(self.counts), len(self.names)), np.float32)
        for row, token in uses:
            totals[row, [column[name] for name in _attributes(token) if name in column]] += 1
        return totals / self.counts[:, None].astype(np.float32)

    def _rarest(self, rows: np.ndarray) -> np.ndarray:
        """Return those of the word types in `rows` that have the lowest count."""
        return rows[self.counts[rows] == self.counts[rows].min()]


def as_nodes(sentence: Sentence, words: Sequence[int] = (), start: int = 0) -> list[Node]:
    """Convert a sentence to nodes, with placeholders for its forms.

    `words` gives each token's row in `Support.attributes`. A word with no annotated head becomes
    its own head.
    """
    return [
        Node(
            _PLACEHOLDERS.get(shape(token.form), token.form),
            notation.current_pos(token.upos),
            universal(token.deprel),
            token.head - 1 if token.head else i,
            words[i] if words else -1,
            start + i,
        )
        for i, token in enumerate(sentence)
    ]


def is_usable(sentence: Sentence) -> bool:
    """Return whether the sentence is one complete tree of 3 to 60 words, with parts of speech."""
    is_annotated = all(token.upos and token.deprel and token.head is not None for token in sentence)
    roots = sum(token.head == 0 for token in sentence)
    return is_annotated and roots == 1 and len(sentence) in _LENGTHS


def _sample(sentences: list[Sentence], most_words: int) -> list[Sentence]:
    """Return evenly spaced usable sentences, with about `most_words` words at most."""
    usable = list(filter(is_usable, sentences))
    size = min(len(usable), len(usable) * most_words // sum(map(len, usable)))
    return [usable[i * len(usable) // size] for i in range(size)]


def _attributes(token: Token) -> tuple[str, ...]:
    return notation.parse(f"{notation.current_pos(token.upos)}|{token.feats}")


def _shared_attributes(samples: list[list[Sentence]]) -> list[str]:
    """List all parts of speech, and the features found in two treebanks (or in the only one)."""
    homes: Counter[str] = Counter()
    for sentences in samples:
        homes.update({name for words in sentences for word in words for name in _attributes(word)})
    least = min(2, len(samples))
    return sorted(name for name, n in homes.items() if n >= least or name.startswith("POS="))
