"""The rules of Universal Dependencies that hold in every language, as tables over labels.

They follow the guidelines at universaldependencies.org/u/overview/syntax.html and the page of each
relation. Each has a name, so that one which a user's own trees do not keep can be left out.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..formats import notation
from ..formats.tags.relations import foreign_relations, universal

# The parts of speech, and last the place of a word that has none.
TAGS = [*sorted(notation.UD_TAGS), ""]

_NOMINAL = {"NOUN", "PRON", "PROPN"}
_ANY = set(notation.UD_TAGS) - {"PUNCT"}
_NO_MARKER = {"ADJ", "AUX", "DET", "NUM", "PRON", "PROPN"}
# The tags that suit each relation. The others take any but PUNCT.
_SUITING = {
    "advmod": {"ADJ", "ADV", "CCONJ", "DET", "PART", "SYM"},
    "aux": {"AUX"},
    "case": _ANY - _NO_MARKER,
    "cc": _ANY - _NO_MARKER - {"INTJ", "NOUN", "VERB"},
    "cop": {"AUX", "DET", "PRON", "SYM"},
    "det": {"DET", "PRON"},
    "expl": {"DET", "PART", "PRON"},
    "fixed": _ANY - {"PROPN"},
    "mark": _ANY - _NO_MARKER - {"INTJ", "NOUN"},
    "nummod": {"NOUN", "NUM", "SYM"},
    "punct": {"PUNCT"},
    "root": set(notation.UD_TAGS),
}
# A function word can be repaired, coordinated or part of a fixed phrase, and some can be modified.
_OF_ANY_WORD = {"conj", "goeswith", "punct", "reparandum"}
_OF_AUXILIARY = _OF_ANY_WORD | {"cc", "fixed"}
_OF_MARKER = _OF_AUXILIARY | {"advmod", "obl"}
_DEPENDENTS = {
    **dict.fromkeys(["aux", "cop"], _OF_AUXILIARY),
    **dict.fromkeys(["case", "clf", "mark"], _OF_MARKER),
    "cc": _OF_ANY_WORD | {"fixed"},
    "det": _OF_MARKER | {"case", "clf", "compound", "det", "discourse", "flat", "parataxis"},
    "fixed": _OF_ANY_WORD,
    "goeswith": set(),
    "punct": {"punct"},
}
_RIGHTWARD = {"appos", "conj", "fixed", "flat", "goeswith"}
# A head has at most one dependent of each of these kinds.
_SINGLE = {"nsubj": "subject", "csubj": "subject", "obj": "object"}
_KINDS = ["", "subject", "object"]
# A noun with one of these relations is no predicate, so it takes `nmod` and not `obl`.
_ARGUMENTS = {"dislocated", "expl", "iobj", "nmod", "nsubj", "obj", "obl", "vocative"}
_NO_CROSSING, _NO_OBLIQUE = "punct does not cross", "no obl on a nominal"
# A rule is not the user's if their trees break it so many times, and in this share of its cases.
_LEAST_BREACHES, _BREACHED_SHARE = 3, 0.2


class Word(NamedTuple):
    """A word of an annotated tree."""

    tag: str  # as `outer_tag` gives it
    relation: str  # `root` for the root; empty if it is not annotated
    head: int  # a place in the sentence; the root's own


class Rules(NamedTuple):
    """What the rules allow, with a row for each of a parser's labels."""

    suits: np.ndarray  # labels by TAGS
    takes: np.ndarray  # TAGS by labels by labels: whether a head so labelled takes such a dependent
    is_rightward: np.ndarray
    kind: np.ndarray  # two dependents of one head may not share a kind, unless it is 0
    is_uncrossed: np.ndarray


def outer_tag(pos: str, morph: str) -> str:
    """Return the part of speech that a word's head sees: a fixed phrase's ExtPos, or its own."""
    outer = "".join(notation.values(morph, "ExtPos")) if "ExtPos" in morph else ""
    return outer if outer in notation.UD_TAGS else pos if pos in notation.UD_TAGS else ""


def kept_rules(labels: Sequence[str], trees: Iterable[Sequence[Word]]) -> list[str]:
    """Name the rules that a parser is to keep: none if the trees' scheme is not UD's.

    A rule that the trees break as a habit is left out too.
    """
    relations, cases, breaches = Counter[str](), Counter[str](), Counter[str]()
    for words in trees:
        relations.update(word.relation for word in words if word.relation)
        for rule, is_kept in judge(words):
            cases[rule] += 1
            breaches[rule] += not is_kept
    if foreign_relations(relations):
        return []
    rules = {_NO_CROSSING, _NO_OBLIQUE, *(f"one {kind}" for kind in _SINGLE.values())}
    for name in {*map(universal, labels), *_SUITING, *_DEPENDENTS}:
        rules |= {f"tags of {name}", f"dependents of {name}", f"direction of {name}"}
    return sorted(
        rule
        for rule in rules
        if breaches[rule] < max(_LEAST_BREACHES, _BREACHED_SHARE * cases[rule])
    )


def judge(words: Sequence[Word]) -> Iterator[tuple[str, bool]]:
    """Yield the name of each rule that applies to a word of a tree, and whether it is kept."""
    arcs = [(w.head if w.head != i else -1, i) for i, w in enumerate(words) if w.relation]
    kinds = Counter((word.head, _kind(word.relation)) for word in words)
    for head, i in arcs:
        name, tag = universal(words[i].relation), words[i].tag
        if tag:
            yield f"tags of {name}", _suits(name, tag)
        if name in _DEPENDENTS:
            own = {universal(words[j].relation) for above, j in arcs if above == i}
            yield f"dependents of {name}", own <= _DEPENDENTS[name]
        if name in _RIGHTWARD:
            yield f"direction of {name}", head < i
        if kind := _kind(words[i].relation):
            yield f"one {kind}", kinds[head, kind] == 1
        if name == "punct":
            yield _NO_CROSSING, not any(_cross((head, i), arc) for arc in arcs)
        if name == "obl":
            yield _NO_OBLIQUE, not _is_argument(universal(words[head].relation), words[head].tag)


def rule_tables(labels: Sequence[str], kept: Collection[str]) -> Rules:
    """Build the tables of the named rules for these labels."""
    names = list(map(universal, labels))
    suits = [[f"tags of {n}" not in kept or _suits(n, tag) for tag in TAGS] for n in names]
    takes = [
        [f"dependents of {n}" not in kept or other in _DEPENDENTS.get(n, names) for other in names]
        for n in names
    ]
    is_argument = np.array([[_is_argument(name, tag) for name in names] for tag in TAGS])
    is_oblique = (np.array(names) == "obl") & (_NO_OBLIQUE in kept)
    kinds = (kind if f"one {kind}" in kept else "" for kind in map(_kind, labels))
    return Rules(
        np.array(suits),
        np.array(takes) & ~(is_argument[:, :, None] & is_oblique),
        np.array([name in _RIGHTWARD and f"direction of {name}" in kept for name in names]),
        np.array(list(map(_KINDS.index, kinds))),
        (np.array(names) == "punct") & (_NO_CROSSING in kept),
    )


def _suits(relation: str, tag: str) -> bool:
    return not tag or notation.current_pos(tag) in _SUITING.get(relation, _ANY)


def _kind(relation: str) -> str:
    """Return whether the relation is a `subject`, an `object` or neither."""
    # The outer subject of a clause that is itself a predicate stands beside the inner one.
    return "" if relation.endswith(":outer") else _SINGLE.get(universal(relation), "")


def _is_argument(relation: str, tag: str) -> bool:
    return relation in _ARGUMENTS and tag in _NOMINAL


def _cross(first: tuple[int, int], second: tuple[int, int]) -> bool:
    (a, b), (c, d) = sorted([sorted(first), sorted(second)])
    return a < c < b < d
