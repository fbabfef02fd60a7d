"""The layer `LexiconEmbed`, which adds a learnt projection of each token's lexicon entry."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from spacy.tokens import Doc
from thinc.api import Model
from thinc.types import Floats2d

from ..lexicon.storage import read_lexicon
from ..util.matrices import dropout_mask
from .dense import embedding_width, random_weights
from .entry_features import EntryFeatures, LexiconFeatures

# Embed layers end in layer normalisation; at this scale a few attributes count as much.
_INITIAL_SCALE = {LexiconFeatures: 0.3, EntryFeatures: 0.1}
# Adam moves all weights alike, so larger inputs let the lexicon be learnt ahead of the spelling.
_ENTRY_GAIN = 3


def lexicon_embed(
    embed: Model, lexicon: str | None, features: LexiconFeatures | EntryFeatures
) -> Model:
    """Wrap `embed` in a layer that adds a projection of each token's lexicon features.

    `lexicon` is the path of the file, which is read at initialization. `features` is an empty
    instance of the class that will turn it into features.
    """
    if not isinstance(embed, Model):
        raise TypeError(f"embed must be a thinc Model from Docs to vectors, not {embed!r}")
    attrs = {"path": str(lexicon or ""), "features": features}
    return Model(
        "lexicon_embed",
        _forward,
        init=_initialize,
        layers=[embed],
        # `Model.copy` drops references, so only users' code may lean on this one.
        refs={"embed": embed},
        dims={"nO": embed.maybe_get_dim("nO")},
        params={"W": None},
        attrs=attrs | ({"dropout_rate": 0.0} if isinstance(features, EntryFeatures) else {}),
    )


def _initialize(model: Model, X: list[Doc] | None = None, Y: Any = None) -> None:
    """Initialize the embedding, read the lexicon file, and draw the projection's weights."""
    embed, path, features = model.layers[0], model.attrs["path"], model.attrs["features"]
    embed.initialize(X=X, Y=Y)
    model.set_dim("nO", embedding_width(embed, X))
    # A loaded model can be initialized again after its file has gone.
    if path and (Path(path).exists() or features.lexicon is None):
        features = model.attrs["features"] = type(features)(read_lexicon(path))
    if features.lexicon is not None:
        _initialize_weights(model)


def _initialize_weights(model: Model) -> None:
    """Draw random weights for the projection from lexicon features to the embedding's width."""
    features = model.attrs["features"]
    weights = random_weights(_INITIAL_SCALE[type(features)], features.width, model.get_dim("nO"))
    model.set_param("W", model.ops.asarray2f(weights))


def _forward(model: Model, docs: list[Doc], is_train: bool) -> tuple[list[Floats2d], Callable]:
    """Embed the Docs, and add the projected lexicon features if the layer has a lexicon."""
    vectors, backprop_embed = model.layers[0](docs, is_train)
    if model.attrs["features"].lexicon is None or not any(map(len, docs)):
        return vectors, backprop_embed
    if not model.has_param("W") or model.get_param("W") is None:
        # Weights that were pretrained with no lexicon have just been loaded over these.
        _initialize_weights(model)
    features: Any = model.ops.asarray2f(_features(model, docs, is_train))
    added = features @ model.get_param("W")

    def backprop(d_vectors: list[Floats2d]) -> Any:
        model.inc_grad("W", features.T @ model.ops.xp.concatenate(d_vectors))
        return backprop_embed(d_vectors)

    ends = np.cumsum([len(doc) for doc in docs]).tolist()
    summed = [own + added[end - len(own) : end] for own, end in zip(vectors, ends, strict=True)]
    return summed, backprop


def _features(model: Model, docs: list[Doc], is_train: bool) -> Any:
    """Return tokens by lexicon features. Version 2's are scaled up, with dropout in training."""
    features = model.attrs["features"]
    if isinstance(features, LexiconFeatures):
        return features(docs)
    rows = _ENTRY_GAIN * features(docs, is_train)
    if not is_train:
        return rows
    # The entry and the scores each go missing now and then, as they will for some new words.
    kept = dropout_mask((len(rows), 2), model.attrs["dropout_rate"] / 2) > 0
    return rows * np.repeat(kept, features.width // 2, axis=1)
