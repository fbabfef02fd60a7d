"""The teacher: the user's model, widened to read a pretrained encoder's vectors too."""

from typing import Any

from spacy.language import Language
from thinc.api import Config

from .material import Material

ENCODER = "encoder"  # the component's name in the pipeline
_PROJECTION_WIDTH = 256


def teacher_config(config: Config, encoder_width: int) -> Config:
    """Copy a config, with the encoder as its first component and a layer that reads it."""
    config, resolved = config.copy(), config.interpolate()
    _widen(config["components"], resolved["components"], encoder_width)
    config["components"][ENCODER] = {"factory": "posinduce_encoder"}
    config["nlp"]["pipeline"].insert(0, ENCODER)
    config["training"]["annotating_components"].insert(0, ENCODER)
    return config


def with_encoder(nlp: Language, material: Material) -> Language:
    """Give a teacher's encoder component the material's vectors. Leave any other pipeline alone."""
    if material.encoded:
        component: Any = nlp.get_pipe(ENCODER)
        component.vectors = material.encoded.vectors
        # With no labels, even an encoder that does not know the language is all that there is.
        component.weight = material.encoded.knowledge.weight or 1.0
    return nlp


def _widen(block: dict[str, Any], resolved: dict[str, Any], encoder_width: int) -> None:
    """Wrap each sentence encoder's embedding in `TensorEmbed`, and widen its listeners to match.

    `resolved` is the same block of the config, with its variables filled in.
    """
    for name, value in block.items():
        if isinstance(value, dict):
            _widen(value, resolved[name], encoder_width)
    architecture = block.get("@architectures")
    if architecture == "spacy.Tok2VecListener.v1":
        block["width"] = resolved["width"] + _PROJECTION_WIDTH
    elif architecture == "spacy-posinduce.SentenceEncoder.v1":
        block["embed"] = {
            "@architectures": "spacy-posinduce.TensorEmbed.v1",
            "tensor_width": encoder_width,
            "width": _PROJECTION_WIDTH,
            "embed": block["embed"],
        }
