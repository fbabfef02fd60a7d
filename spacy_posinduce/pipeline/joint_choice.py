"""Choosing each word's tag and relation together, within UD's rules where the scheme is UD's."""

import json
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from spacy.tokens import Doc

from ..formats.tags.relations import universal
from ..ml.mending import Choices, choose_tags, mend
from ..ml.pieces import Pieces
from ..ml.ud_rules import TAGS, Word, kept_rules, outer_tag, rule_tables
from ..tokens.annotated import NO_RELATION, ROOT

# The tagger counts so many times as much as a relation that is only a guess.
_TAG_WEIGHT = 3.0
# Each relation is taken to have been seen so many more times, with tags at their overall shares.
_PRIOR_USES = 5.0
# The cost of a tag that does not suit its relation. It is paid only if a person gave both.
_UNSUITED = 1000.0

Pairs = Mapping[tuple[str, str], float]  # of a universal relation and a tag


class Settled(NamedTuple):
    """What is settled before the parser chooses, with a row for each word of a batch."""

    tags: np.ndarray  # as from `tag_scores`
    labels: np.ndarray  # places among the labels, or -1
    has_head: np.ndarray


class Analysis(NamedTuple):
    """The joint choice for each word of a batch."""

    heads: np.ndarray  # places in the batch
    labels: np.ndarray
    tags: np.ndarray  # places in TAGS


def learn_scheme(labels: Sequence[str], docs: Iterable[Doc]) -> dict[str, Any]:
    """Find the rules that gold Docs keep, and count their pairs, as settings for `JointChoice`."""
    trees = list(map(_words, docs))
    pairs = Counter((universal(w.relation), w.tag) for w in chain(*trees) if w.relation and w.tag)
    return {"rules": kept_rules(labels, trees), "pairs": with_pairs({}, pairs)}


def with_pairs(table: dict[str, dict[str, float]], pairs: Pairs) -> dict[str, dict[str, float]]:
    """Return a copy of a table of counts by relation and tag, with more pairs counted in it."""
    table = {relation: dict(tags) for relation, tags in table.items()}
    for (relation, tag), uses in sorted(pairs.items()):
        tags = table.setdefault(relation, {})
        tags[tag] = tags.get(tag, 0) + uses
    return table


def _words(doc: Doc) -> list[Word]:
    """List a gold Doc's words. Those of several sentences pass for one, since no arc joins them."""
    return [
        Word(
            outer_tag(token.pos_, str(token.morph)),
            {ROOT: "root", NO_RELATION: ""}.get(token.dep_, token.dep_),
            token.head.i,
        )
        for token in doc
    ]


class JointChoice:
    """Labels and mends a parser's best trees, by its settings `rules` and `pairs`."""

    def __init__(self, cfg: dict[str, Any]) -> None:
        self._labels = cfg["labels"]
        self._root = self._labels.index(ROOT)
        self._rules = rule_tables(self._labels, set(cfg["rules"]))
        self._suiting = np.ascontiguousarray(-_UNSUITED * ~self._rules.suits.T, np.float32)
        self._fit = self._suiting + _association(self._labels, cfg["pairs"]).T.astype(np.float32)
        # `goeswith` also needs a feature on its head and none on itself, so a person must give it.
        is_typo = np.array(list(map(universal, self._labels))) == "goeswith"
        self._is_barred = (is_typo & bool(cfg["rules"])) | (np.array(self._labels) == ROOT)

    def __call__(
        self,
        pieces: Pieces,
        arcs: list[np.ndarray],
        heads: np.ndarray,
        label_logits: Callable[[np.ndarray], np.ndarray],
        settled: Settled,
    ) -> Analysis:
        """Choose for a batch of pieces, starting from their best `heads`.

        `label_logits` scores each word's labels, for heads that are places in the batch.
        """
        weights = np.where(settled.labels < 0, _TAG_WEIGHT, 1).astype(np.float32)
        by_tagger = weights[:, None] * settled.tags
        # The parser already knows which tags are usual for a label, so only the tag goes by that.
        by_tag, _ = choose_tags(by_tagger, self._suiting)
        _, tags = choose_tags(by_tagger, self._fit)
        starts = np.repeat(pieces.starts, pieces.lengths)
        may_move = ~settled.has_head & (heads != np.arange(len(heads)))
        spans = [slice(a, a + n) for a, n in zip(pieces.starts, pieces.lengths, strict=True)]
        # A label's score depends on the head, so words that moved are scored once more.
        for _ in range(2):
            scores = self._allowed(label_logits(heads) + by_tag, heads, settled.labels)
            before, labels, heads = heads, scores.argmax(axis=1), heads - starts
            for own, span in zip(arcs, spans, strict=True):
                own = np.ascontiguousarray(own, np.float32)
                choices = Choices(own, scores[span], tags[span], may_move[span])
                mend(heads[span], labels[span], choices, self._rules)
            heads += starts
            if (heads == before).all():
                break
        return Analysis(heads, labels, tags[np.arange(len(tags)), labels])

    def _allowed(self, scores: np.ndarray, heads: np.ndarray, given: np.ndarray) -> np.ndarray:
        """Leave the root and each word with a given label that label alone, in place."""
        given = np.where(heads == np.arange(len(heads)), self._root, given)
        rows = np.flatnonzero(given >= 0)
        scores[:, self._is_barred] = -np.inf
        scores[rows] = -np.inf
        scores[rows, given[rows]] = 0
        return scores


def joint_choice(cfg: dict[str, Any]) -> JointChoice:
    """Return the JointChoice of a parser's settings. It is cached, since calls may be short."""
    return _from_json(json.dumps(cfg))


@lru_cache(maxsize=8)
def _from_json(cfg: str) -> JointChoice:
    return JointChoice(json.loads(cfg))


def _association(labels: Sequence[str], pairs: dict[str, dict[str, float]]) -> np.ndarray:
    """Return labels by TAGS: the log of how much likelier the relation makes the tag."""
    totals = np.array([sum(tags.get(tag, 0) for tags in pairs.values()) + 1 for tag in TAGS])
    shares = totals / totals.sum()
    uses = np.array([[pairs.get(universal(name), {}).get(t, 0) for t in TAGS] for name in labels])
    chances = (uses + _PRIOR_USES * shares) / (uses.sum(axis=1, keepdims=True) + _PRIOR_USES)
    return np.log(chances / shares) * (np.array(TAGS) != "")
