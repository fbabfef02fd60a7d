"""What the tagger hands on to the parser: the tags that were given, and those that came close.

It is kept beside each Doc and not in it, so that nothing is saved with the Doc or outlives it.
"""

from collections.abc import Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from spacy.attrs import MORPH, POS
from spacy.tokens import Doc

from ..ml.ud_rules import TAGS, outer_tag
from ..tokens.told import tags_of
from ..util.matrices import softmax
from .extensions import POS_CONFIDENCE
from .readings import set_reading


class TagChoices(NamedTuple):
    """The tagger's best reading under each part of speech, for each token of a Doc."""

    scores: np.ndarray  # tokens by TAGS: logits, or minus infinity
    labels: np.ndarray  # tokens by TAGS: places in `readings`
    readings: Sequence[str]
    given: np.ndarray | None  # the Doc's tags before, if the tagger kept them
    chosen: np.ndarray  # the Doc's POS and morph after


_HANDED_ON: WeakKeyDictionary[Doc, TagChoices] = WeakKeyDictionary()


def hand_on(
    doc: Doc,
    scores: np.ndarray,
    labels: np.ndarray,
    readings: Sequence[str],
    given: np.ndarray | None,
) -> None:
    """Keep the choices for a Doc that the tagger has just written to."""
    _HANDED_ON[doc] = TagChoices(scores, labels, readings, given, _pos_and_morph(doc))


def given_tags(doc: Doc) -> np.ndarray | None:
    """Return the Doc's tags and lemmas, less those that our tagger chose; None if none is left."""
    if (choices := _choices(doc)) is None:
        tags = tags_of(doc)
    elif choices.given is None:
        return None
    else:
        tags = choices.given
    return tags if tags.any() else None


def tag_scores(doc: Doc) -> np.ndarray:
    """Return tokens by TAGS: the logits of the tags that each may take, the best of them at 0.

    A token may only keep its tag, unless our tagger chose that and nothing has changed it since.
    """
    tags, choices = _pos_and_morph(doc), _choices(doc)
    if choices is None:
        scores, is_fixed = np.zeros((len(doc), len(TAGS)), np.float32), np.ones(len(doc), bool)
    else:
        scores = choices.scores - choices.scores.max(axis=1, keepdims=True)
        is_fixed = (tags != choices.chosen).any(axis=1)
        if choices.given is not None:
            is_fixed |= choices.given[:, :-1].any(axis=1)
    strings = doc.vocab.strings
    for i in np.flatnonzero(is_fixed).tolist():
        scores[i] = -np.inf
        scores[i, TAGS.index(outer_tag(*(strings[key] for key in tags[i].tolist())))] = 0
    return scores


def retag(doc: Doc, tags: np.ndarray) -> None:
    """Give each token its best reading with the tag at that place in TAGS; -1 changes nothing.

    The Doc's tags then count as settled.
    """
    choices = _choices(doc)
    _HANDED_ON.pop(doc, None)
    for i in np.flatnonzero(tags >= 0).tolist() if choices else ():
        assert choices
        set_reading(doc[i], choices.readings[choices.labels[i, tags[i]]])
        if doc[i]._.get(POS_CONFIDENCE) is not None:
            doc[i]._.set(POS_CONFIDENCE, float(softmax(choices.scores[i])[tags[i]]))


def _choices(doc: Doc) -> TagChoices | None:
    """Return what the tagger handed on, unless the Doc's tokens were merged or split since."""
    choices = _HANDED_ON.get(doc)
    return choices if choices and len(choices.scores) == len(doc) else None


def _pos_and_morph(doc: Doc) -> np.ndarray:
    return doc.to_array([POS, MORPH]).reshape(-1, 2)
