"""From prepared data and a lexicon to a whole pipeline, which analyses raw text."""

import logging
from collections.abc import Mapping
from typing import Any

from spacy.language import Language
from spacy.training import Example
from thinc.api import Config

from ..corpus.cache import caching
from ..corpus.sample import ENSEMBLE_WORDS, SAMPLE_WORDS, first_words
from ..formats.annotated.sentence_keys import ANNOTATED, record_key
from ..lexicon.lexicon import Lexicon
from ..ml.blas import use_numpy_blas
from ..pipeline.layers import find_layers
from ..pipeline.tokenizations import tokenization_of
from ..pipeline.tokenizer import TOKENIZER, set_tokenization
from .adaptation import can_use_support
from .corpora import data_paths, gold_docs
from .ensembles import train_ensemble
from .material import Material, Trained
from .preparation import Data
from .recipe import train_pipeline
from .settings import Settings

log = logging.getLogger(__name__)

_PARSERS = ("parser", "posinduce_parser")
_REPLACEABLE_TOKENIZERS = (TOKENIZER, "spacy.Tokenizer.v1")


def build_pipeline(
    settings: Settings,
    data: Data,
    lexicon: Lexicon | None,
    label: str,
    jobs: int = 1,
    paths: Mapping[str, str | None] | None = None,
) -> Trained:
    """Train a tagger and, given trees or support, a parser; then add a tokenizer and lemmatizer.

    `label` opens the lines of the log. A caller that has the data on disk may give the config's
    `paths` to it, and the pipeline's config then keeps them.
    """
    material = _material(settings, data, lexicon, label)
    with use_numpy_blas(), caching(), data_paths(material, paths) as own_paths:
        config = _fitted(settings.config, material, own_paths)
        if settings.ensemble > 1:
            trained = train_ensemble(config, material, label, settings, jobs)
        else:
            trained = train_pipeline(config, material, label, settings.max_steps)
        _complete(trained.nlp, data, material)
    if paths is None:
        _forget_paths(trained.nlp)
    keys = {record_key(record) for records in data.splits.values() for record in records}
    trained.nlp.meta[ANNOTATED] = " ".join(sorted(keys))
    if material.support:
        trained.nlp.meta["sources"] = list(settings.credits)
    return trained


def sample_words(settings: Settings) -> int:
    """Return how many words of the unlabelled text a training with these settings learns from."""
    return ENSEMBLE_WORDS if settings.ensemble > 1 else SAMPLE_WORDS


def _material(settings: Settings, data: Data, lexicon: Lexicon | None, label: str) -> Material:
    """Gather what the network learns from. The support is left out if the lexicon cannot use it."""
    train, dev = ([record.words for record in data.splits[split]] for split in ("train", "dev"))
    material = Material(train, dev, first_words(data.sample, sample_words(settings)), lexicon)
    if settings.support and can_use_support(lexicon):
        material.support, material.word_order = settings.support, settings.word_order
    elif settings.support:
        cause = "needs a propagated lexicon with UD's parts of speech (see --tag-map)"
        log.warning("%s: the support is not used, since it %s", label, cause)
    return material


def _fitted(config: Config, material: Material, paths: Mapping[str, str | None]) -> Config:
    """Copy the config with these paths, and without its parser if no tree could teach one."""
    config = config.copy()
    config["paths"].update(paths)
    if not material.support and not any(w.deprel for words in material.train for w in words):
        for name, component in list(config["components"].items()):
            if component.get("factory") in _PARSERS:
                config["nlp"]["pipeline"].remove(name)
                del config["components"][name]
    return config


def _complete(nlp: Language, data: Data, material: Material) -> None:
    """Add what raw text needs and no gradient trains: tokens, sentences, words and lemmas."""
    if nlp.config["nlp"]["tokenizer"]["@tokenizers"] in _REPLACEABLE_TOKENIZERS:
        set_tokenization(nlp, tokenization_of(data.corpus, nlp.config["nlp"]["lang"]))
    if not any("lemmatizer" in nlp.get_pipe_meta(name).factory for name in nlp.pipe_names):
        examples = [Example(doc, doc) for doc in gold_docs(nlp.vocab, material.train)]
        lemmatizer: Any = nlp.add_pipe("posinduce_lemmatizer", "lemmatizer")
        lemmatizer.initialize(lambda: examples, lexicon=material.lexicon)
        if not lemmatizer.lemmas.given:
            nlp.remove_pipe("lemmatizer")


def _forget_paths(nlp: Language) -> None:
    """Remove the paths of the training data from the config and the layers."""
    nlp.config["paths"] = dict.fromkeys(nlp.config["paths"])
    for layer in find_layers(nlp, "lexicon_embed"):
        layer.attrs["path"] = ""
