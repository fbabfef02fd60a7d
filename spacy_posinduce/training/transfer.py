"""Starting a pipeline from one of the same config that has other attributes and labels.

What both have is carried over by name. What only the new one has starts at zero, so at first it
parses as the old one does.
"""

from typing import Any

import numpy as np
from spacy.language import Language
from spacy.pipeline import TrainablePipe
from thinc.api import Model

from ..crosslingual.examples import same_attributes
from ..formats.tags.relations import universal
from ..ml.dense import param
from ..ml.spelling_embed import take_spellings
from ..pipeline.layers import find_layers
from ..pipeline.parser import GraphParser
from ..pipeline.tagger import ReadingTagger


def transfer(source: Language, target: Language) -> None:
    """Copy the source's weights into the target, matching labels and attributes by name."""
    for name, new in target.pipeline:
        if not isinstance(new, TrainablePipe):
            continue
        old: Any = source.get_pipe(name)
        for old_layer, layer in zip(old.model.walk(), new.model.walk(), strict=True):
            _copy(old_layer, layer)
        if isinstance(new, GraphParser):
            _map_outputs(new.model.layers[-1].layers[-1], _same_relations(old, new))
        if isinstance(new, ReadingTagger):
            _map_outputs(new.model.layers[-1].layers[-1], _same_terms(old, new))
    for pair in zip(*(find_layers(nlp, "lexicon_embed") for nlp in (source, target)), strict=True):
        _map_attributes(*pair)
    for pair in zip(*(find_layers(nlp, "spelling_embed") for nlp in (source, target)), strict=True):
        take_spellings(*pair)


def _copy(old: Model, new: Model) -> None:
    for name in filter(old.has_param, old.param_names):
        new.set_param(name, old.get_param(name).copy())


def _map_outputs(layer: Model, same: np.ndarray) -> None:
    """Rearrange a layer's outputs by `same`, a matrix of old outputs by new ones."""
    for name in ("W", "b"):
        layer.set_param(name, param(layer, name) @ same.astype(np.float32))


def _same_relations(old: GraphParser, new: GraphParser) -> np.ndarray:
    """Mark which old labels (rows) have the same universal relation as new ones (columns)."""
    return np.array([[universal(a) == universal(b) for b in new.labels] for a in old.labels])


def _same_terms(old: ReadingTagger, new: ReadingTagger) -> np.ndarray:
    """Mark which of the old tagger's outputs (rows) stand for the new one's (columns).

    A tagger has an output for each label, and then one for each attribute. The old labels are
    parts of speech, so they map to attributes too.
    """
    to_attributes = same_attributes([*old.labels, *old.attributes], new.attributes)
    return np.pad(to_attributes, ((0, 0), (len(new.labels), 0)))


def _map_attributes(old: Model, new: Model) -> None:
    """Copy the lexicon layer's weights, matching attributes by name."""
    names = ([*layer.attrs["features"].lexicon.attribute_names, ""] for layer in (new, old))
    same = np.kron(np.eye(2, dtype=np.float32), same_attributes(*names))
    new.set_param("W", same @ old.get_param("W"))
