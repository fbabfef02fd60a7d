"""Making one pipeline of several that were trained alike."""

import logging
from pathlib import Path
from random import Random
from typing import Any

import spacy
from spacy.language import Language
from thinc.api import Config

from ..util.messages import plural
from .distilling import agree, analyse_for_votes, distil, variants
from .recipe import Material

log = logging.getLogger(__name__)


def distil_members(
    members: list[Path], config: Config, material: Material, steps: int, label: str
) -> Language:
    """The first member, trained on with what they all agree on. `config` is of this run."""
    text = material.text or _without_text(material, label)
    work = f"{label}: analysing {plural(sum(map(len, text)), 'word')}"
    analyses = [analyse_for_votes(spacy.load(folder), text, work) for folder in members]
    agreed = list(map(agree, zip(*analyses, strict=True)))
    # An earlier run, whose files are gone, may have trained it.
    paths: dict[str, Any] = {f"paths.{name}": path for name, path in config["paths"].items()}
    student = spacy.load(members[0], config=paths)
    distil(student, material, agreed, steps, label)
    return student


def _without_text(material: Material, label: str) -> list[list[str]]:
    log.warning(
        "%s: with no plain text, the ensemble can teach only on variants of your own sentences. "
        "That helps the parser a little, and the tagger not at all",
        label,
    )
    return variants(material.train, Random(0))
