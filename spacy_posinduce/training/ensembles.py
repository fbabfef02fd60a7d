"""Training several pipelines that differ in their random seeds alone."""

from functools import partial
from pathlib import Path

import numpy as np
import srsly
from spacy.util import load_config_from_str, load_model_from_config
from thinc.api import Config

from ..corpus.cache import cached, caching
from ..files.native import Parts
from ..ml.blas import use_numpy_blas
from ..util.processes import process_map
from .material import Material, Trained
from .pretraining import pretrained
from .recipe import train_pipeline
from .settings import Settings
from .teacher import ENCODER, with_encoder

_SEEDS_APART = 1000


def train_members(
    config: Config, material: Material, label: str, settings: Settings, jobs: int
) -> list[Trained]:
    """Train an ensemble's members side by side. The first is as it would be if trained alone."""
    if material.support:  # Once, ahead of the members, which will find it in the cache.
        pretrained(config, material.support, settings.max_steps, material.support_vectors)
    seeds = [settings.random_seed + n * _SEEDS_APART for n in range(settings.ensemble)]
    train = partial(_member, config, material, label, settings.max_steps)
    return [_load(member, config, material) for member in process_map(train, seeds, jobs)]


def _member(config: Config, material: Material, label: str, max_steps: int, seed: int) -> Parts:
    """Train one member, or fetch it from the cache, so that an interrupted ensemble resumes."""
    config = config.copy()  # `merge` would reorder the sections of the saved config.
    config["system"]["seed"] = seed
    data = {name: config["paths"][name] for name in ("train", "dev", "lexicon")}
    support = material.support and [material.support.trees, material.support.attributes]

    def inputs() -> list[object]:
        rest = config.merge({"paths": dict.fromkeys(data, "")}).to_str()
        files = [Path(path) for path in data.values() if path]
        encoder = material.encoded and material.encoded.record
        return [
            encoder,
            rest,
            *files,
            material.text,
            *(support or ()),
            material.word_order,
            max_steps,
        ]

    def train() -> Parts:
        nlp, notes, _ = train_pipeline(config, material, f"{label}, random seed {seed}", max_steps)
        weights = np.frombuffer(nlp.to_bytes(exclude=["config", ENCODER]), np.uint8)
        return {"config": [nlp.config.to_str()], "notes": [srsly.json_dumps(notes)], "nlp": weights}

    with use_numpy_blas(), caching():
        return cached("a trained teacher", inputs, train)


def _load(member: Parts, config: Config, material: Material) -> Trained:
    """Load a member with this run's paths, since those of the run that trained it may be gone."""
    own = load_config_from_str(member["config"][0])
    own["paths"] = config["paths"]
    nlp = load_model_from_config(own).from_bytes(member["nlp"].tobytes(), exclude=[ENCODER])
    return Trained(with_encoder(nlp, material), srsly.json_loads(member["notes"][0]))
