"""What the tests of layers and of training share."""

from pathlib import Path

from spacy.util import load_config, registry

CONFIGS = Path(__file__).parents[1] / "configs"
SMALL = {
    "components.tok2vec.model.width": 16,
    "components.tok2vec.model.embed.embed.width": 16,
    "components.tok2vec.model.embed.embed.rows": 500,
    "components.tagger.model.tok2vec.width": 32,
    "training.batcher.size": 60,
}


def build(name, **settings):
    return registry.architectures.get(f"spacy-posinduce.{name}")(**settings)


def small_config(**paths):
    """The default config, with a model that trains in a moment."""
    overrides = SMALL | {f"paths.{name}": str(path) for name, path in paths.items()}
    return load_config(CONFIGS / "graph_parser.cfg", overrides=overrides)
