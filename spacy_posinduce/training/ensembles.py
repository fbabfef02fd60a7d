"""Training several pipelines alike, and making one of them."""

import logging
from functools import partial
from pathlib import Path
from random import Random

import numpy as np
import srsly
from spacy.language import Language
from spacy.util import load_config_from_str, load_model_from_config
from thinc.api import Config

from ..corpus.cache import cached, caching
from ..files.native import Parts
from ..ml.blas import use_numpy_blas
from ..util.messages import plural
from ..util.processes import process_map
from .distilling import agree, analyse_for_votes, distil, variants
from .material import Material, Trained
from .pretraining import pretrained
from .recipe import train_pipeline
from .settings import Settings

log = logging.getLogger(__name__)

_SEEDS_APART = 1000


def train_ensemble(
    config: Config, material: Material, label: str, settings: Settings, jobs: int
) -> Trained:
    """Train the members side by side, and then teach the first what they all agree on.

    The first member is the pipeline that would be trained alone. Distilling takes as many steps as
    it did.
    """
    if material.support:  # Once, ahead of the members, which will find it in the cache.
        pretrained(config, material.support, settings.max_steps)
    seeds = [settings.random_seed + n * _SEEDS_APART for n in range(settings.ensemble)]
    members = process_map(
        partial(_member, config, material, label, settings.max_steps), seeds, jobs
    )
    text = material.text or _without_text(material, label)
    work = f"{label}: analysing {plural(sum(map(len, text)), 'word')}"
    analyses = [analyse_for_votes(_load(member, config), text, work) for member in members]
    student, notes = _load(members[0], config), srsly.json_loads(members[0]["notes"][0])
    distil(student, material, list(map(agree, zip(*analyses, strict=True))), notes["steps"], label)
    return Trained(student, notes | {"ensemble": settings.ensemble})


def _member(config: Config, material: Material, label: str, max_steps: int, seed: int) -> Parts:
    """Train one member, or fetch it from the cache, so that an interrupted ensemble resumes."""
    config = config.merge({"system": {"seed": seed}})
    data = {name: config["paths"][name] for name in ("train", "dev", "lexicon")}
    support = material.support and [material.support.trees, material.support.attributes]

    def inputs() -> list[object]:
        rest = config.merge({"paths": dict.fromkeys(data, "")}).to_str()
        files = [Path(path) for path in data.values() if path]
        return [rest, *files, material.text, *(support or ()), material.word_order, max_steps]

    def train() -> Parts:
        nlp, notes, _ = train_pipeline(config, material, f"{label}, random seed {seed}", max_steps)
        weights = np.frombuffer(nlp.to_bytes(exclude=["config"]), np.uint8)
        return {"config": [nlp.config.to_str()], "notes": [srsly.json_dumps(notes)], "nlp": weights}

    with use_numpy_blas(), caching():
        return cached("a member of the ensemble", inputs, train)


def _load(member: Parts, config: Config) -> Language:
    """Load a member with this run's paths, since those of the run that trained it may be gone."""
    own = load_config_from_str(member["config"][0])
    own["paths"] = config["paths"]
    return load_model_from_config(own).from_bytes(member["nlp"].tobytes())


def _without_text(material: Material, label: str) -> list[list[str]]:
    """Warn that there is no plain text, and make variants of the training sentences instead."""
    log.warning(
        "%s: with no plain text, the ensemble can teach only on variants of your own sentences. "
        "That helps the parser a little, and the tagger not at all",
        label,
    )
    return variants(material.train, Random(0))
