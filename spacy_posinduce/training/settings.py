"""How a pipeline is to be trained, and the spaCy config that says so."""

from collections.abc import Sequence
from configparser import Error as ConfigParserError
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

from spacy.util import load_config
from thinc.api import Config

from ..crosslingual.trees import Support
from ..crosslingual.word_order import parse_basic_order
from ..encoders.encoder import Encoder
from ..treebanks.support import credit, read_support
from ..util.errors import InputError
from .pretraining import check_own_model


@dataclass(frozen=True)
class Settings:
    """All that a training goes by, apart from the language's own data and lexicon."""

    config: Config
    max_steps: int = 0  # 0: as many as the config and the data call for
    ensemble: int = 1
    support: Support | None = None
    credits: Sequence[dict[str, str]] = ()  # of the support, for the pipeline's meta
    word_order: str = ""
    encoder: Encoder | None = None
    keep_encoder: bool = False

    @property
    def random_seed(self) -> int:
        return self.config["system"]["seed"]


def read_settings(
    config: Path | None,
    lang: str,
    random_seed: int = 0,
    max_steps: int = 0,
    ensemble: int = 1,
    support: Sequence[Path] = (),
    word_order: str = "",
    encoder: str = "",
    keep_encoder: bool = False,
) -> Settings:
    """Read and check a config, by default graph_parser.cfg, the support and the encoder."""
    parse_basic_order(word_order)
    config = config or default_config()
    if not config.is_file():
        raise InputError("no such config", config)
    overrides: dict[str, Any] = {"nlp.lang": lang, "system.seed": random_seed}
    if max_steps:
        overrides["training.max_steps"] = max_steps
    try:
        loaded = load_config(config, overrides=overrides, interpolate=False)
    except (ValueError, ConfigParserError) as error:
        raise InputError(f"is not a spaCy training config ({str(error).strip()})", config) from None
    if support or encoder:
        check_own_model(loaded, "support treebanks and encoders")
    if keep_encoder and not encoder:
        raise InputError("--keep-encoder needs an --encoder")
    return Settings(
        loaded,
        max_steps,
        ensemble,
        read_support(support) if support else None,
        list(map(credit, support)),
        word_order,
        Encoder.open(encoder) if encoder else None,
        keep_encoder,
    )


def default_config() -> Path:
    return project_template() / "configs" / "graph_parser.cfg"


def project_template() -> Path:
    """Find the folder of project.yml and configs/: in a wheel's package, or beside a checkout's."""
    installed = Path(*import_module("spacy_posinduce").__path__)
    return installed / "template" if (installed / "template").is_dir() else installed.parent
