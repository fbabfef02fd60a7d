"""A tagger's labels and loss, from gold tokens. A partly annotated one allows several labels."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from spacy.attrs import MORPH, POS, TAG
from spacy.tokens import Doc
from spacy.training import Example

from ..formats import notation
from ..ml.losses import cross_entropy, partial_cross_entropy
from ..tokens.delexicalised import is_delexicalised
from ..tokens.words import is_word
from .gold import gold_places
from .labels import Labels
from .readings import reading_from_keys

_TAGS = {"POS", "TAG"}


class Gold(NamedTuple):
    """A gold token's annotation, as a reading in the lexicon's notation."""

    reading: str
    knows_features: bool  # even if it has none

    def is_whole(self, features: set[str]) -> bool:
        """Return whether this fills each column (POS, tag, morph) that has one of `features`."""
        own = set(map(notation.feature_of, notation.parse(self.reading)))
        return features & _TAGS <= own and (self.knows_features or features <= _TAGS)


def count_readings(examples: Iterable[Example]) -> Counter[Gold]:
    """Count the readings of the examples' annotated gold words."""
    docs = (example.reference for example in examples)
    found = (pair for doc in docs for pair in zip(_golds(doc), is_word(doc), strict=True))
    return Counter(gold for gold, is_real in found if is_real and gold.reading)


def choose_labels(seen: Counter[Gold], given: Iterable[str] | None, listed: list[str]) -> list[str]:
    """Choose the tagger's labels: those `given`, or else the fully annotated readings `seen`.

    A partial reading, or one `listed` in the lexicon, is added if no label covers it.
    """
    if given is not None:
        labels, parts = set(map(notation.standard, given)) - {""}, listed
    else:
        features = Labels([gold.reading for gold in seen]).features
        labels = {gold.reading for gold in seen if gold.is_whole(features)}
        parts = [gold.reading for gold in seen if _TAGS & Labels([gold.reading]).features] + listed
    whole = Labels(sorted(labels))
    lacking = {reading for reading in parts if not whole.covering(reading)}
    return sorted(labels.union(_with_fine_tag(reading, whole) for reading in lacking))


def _with_fine_tag(reading: str, whole: Labels) -> str:
    """Give a reading that has no fine tag that of the most similar label with its POS."""
    own, names = set(notation.parse(reading)), list(whole.places)
    others = [set(notation.parse(names[i])) for i in whole.covering(_part_of_speech(reading))]
    if not others or notation.values(reading, "TAG"):
        return reading
    nearest = min(others, key=lambda other: len(other ^ own))
    return notation.render(own | {a for a in nearest if notation.feature_of(a) == "TAG"})


def _part_of_speech(reading: str) -> str:
    """Return the reading with only its POS attribute."""
    return notation.render(a for a in notation.parse(reading) if notation.feature_of(a) == "POS")


def unknown_readings(examples: list[Example], labels: Labels) -> set[str]:
    """Return the gold readings with a POS or tag that no label fits, except another language's."""
    own = (example for example in examples if not is_delexicalised(example.predicted))
    unfit = {gold.reading for gold in count_readings(own) if not _right_labels(gold, labels)}
    return {reading for reading in unfit if notation.word_class(reading)}


def reading_loss(
    logits: np.ndarray, examples: list[Example], labels: Labels, smoothing: float
) -> tuple[float, np.ndarray]:
    """Compute the tagger's cross-entropy loss and its gradient for tokens-by-labels logits.

    For a partly annotated token, any label that agrees with it counts as right.
    """
    targets = [target for example in examples for target in _targets(example, labels)]
    exact = np.array([target[0] if len(target) == 1 else -1 for target in targets])
    loss, gradient = cross_entropy(logits, exact, smoothing)
    if partial := [i for i, target in enumerate(targets) if len(target) > 1]:
        allowed = np.zeros(logits.shape, bool)
        for i in partial:
            allowed[i, targets[i]] = True
        more_loss, more_gradient = partial_cross_entropy(logits, allowed)
        return loss + more_loss, gradient + more_gradient
    return loss, gradient


def _golds(doc: Doc) -> Iterator[Gold]:
    for pos, tag, morph in doc.to_array([POS, TAG, MORPH]).tolist():
        yield Gold(reading_from_keys(doc.vocab, pos, tag, morph), bool(morph))


def _targets(example: Example, labels: Labels) -> list[list[int]]:
    """List the right labels for each predicted token; none where gold does not say."""
    if is_delexicalised(example.predicted):
        # Another language's features are not this one's, so only its parts of speech are taught.
        return [labels.with_pos.get(token.pos_, []) for token in example.reference]
    right = [_right_labels(gold, labels) for gold in _golds(example.reference)]
    places = np.where(is_word(example.predicted), gold_places(example), -1)
    return [right[i] if i >= 0 else [] for i in places.tolist()]


def _right_labels(gold: Gold, labels: Labels) -> list[int]:
    """List the labels that agree with a gold token: one if it is fully annotated, or several."""
    if not gold.is_whole(labels.features):
        return (labels.closest if gold.knows_features else labels.covering)(gold.reading)
    return [labels.places[gold.reading]] if gold.reading in labels.places else []
