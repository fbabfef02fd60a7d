"""The layer `spacy-posinduce.LexiconEmbed.v1`."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, Optional

import numpy as np
from spacy.tokens import Doc
from spacy.util import registry
from thinc.api import Model
from thinc.types import Floats2d

# Embed layers end in layer normalisation; at this scale a few attributes count as much.
_INITIAL_SCALE = 0.3


@registry.architectures("spacy-posinduce.LexiconEmbed.v1")
def build_lexicon_embed(
    embed: Model[list[Doc], list[Floats2d]],
    lexicon: Optional[str] = None,  # noqa: UP045  older spaCy cannot validate `str | None`
) -> Model[list[Doc], list[Floats2d]]:
    """Add a learnt projection of each token's lexicon entry to the output of `embed`.

    The file `lexicon` is read at initialization only, and is saved with the model from then on.
    With no lexicon the layer is `embed` unchanged.
    """
    from .lexicon_features import LexiconFeatures

    if not isinstance(embed, Model):
        raise TypeError(f"embed must be a thinc Model from Docs to vectors, not {embed!r}")
    return Model(
        "lexicon_embed",
        _forward,
        init=_initialize,
        layers=[embed],
        refs={"embed": embed},
        dims={"nO": embed.maybe_get_dim("nO")},
        params={"W": None},
        attrs={"path": str(lexicon or ""), "features": LexiconFeatures()},
    )


def _initialize(model: Model, X: list[Doc] | None = None, Y: Any = None) -> None:
    from ..lexicon.storage import read_lexicon
    from .lexicon_features import LexiconFeatures

    embed, path = model.get_ref("embed"), model.attrs["path"]
    embed.initialize(X=X, Y=Y)
    width = embed.predict(X[:1])[0].shape[1] if X else embed.maybe_get_dim("nO")
    if width:
        model.set_dim("nO", width)
    # A loaded model can be initialized again after its file has gone.
    if path and (Path(path).exists() or model.attrs["features"].lexicon is None):
        model.attrs["features"] = LexiconFeatures(read_lexicon(path))
    if model.attrs["features"].lexicon is not None:
        shape = model.attrs["features"].width, model.get_dim("nO")
        weights: Any = np.random.normal(0, _INITIAL_SCALE, shape)
        model.set_param("W", model.ops.asarray2f(weights))


def _forward(model: Model, docs: list[Doc], is_train: bool) -> tuple[list[Floats2d], Callable]:
    vectors, backprop_embed = model.get_ref("embed")(docs, is_train)
    if model.attrs["features"].lexicon is None or not any(map(len, docs)):
        return vectors, backprop_embed
    ops = model.ops
    features = ops.asarray2f(model.attrs["features"](docs))
    added = ops.gemm(features, model.get_param("W"))  # type: ignore[arg-type]

    def backprop(d_vectors: list[Floats2d]) -> Any:
        model.inc_grad("W", ops.gemm(features, ops.flatten(d_vectors), trans1=True))
        return backprop_embed(d_vectors)

    ends = np.cumsum([len(doc) for doc in docs]).tolist()
    summed = [own + added[end - len(own) : end] for own, end in zip(vectors, ends, strict=True)]
    return summed, backprop
