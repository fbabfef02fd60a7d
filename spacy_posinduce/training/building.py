"""From prepared data and a lexicon to a whole pipeline, which analyses raw text."""

import logging
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import spacy
from spacy.language import Language
from spacy.training import Example
from thinc.api import Config

from ..annotation.loading import lexicon_pipeline
from ..corpus.cache import caching
from ..corpus.sample import ENSEMBLE_WORDS, SAMPLE_WORDS, first_words
from ..encoders.encoded_text import TEXT_WORDS, encode_text
from ..formats.annotated.conllu import Record, Sentence
from ..formats.annotated.glossed import has_glosses
from ..formats.annotated.sentence_keys import ANNOTATED, record_key
from ..lexicon.lexicon import Lexicon
from ..ml.blas import use_numpy_blas
from ..pipeline.layers import find_layers
from ..pipeline.tokenizations import tokenization_of
from ..pipeline.tokenizer import TOKENIZER, set_tokenization
from ..treebanks.splits import has_tags
from ..util.parallel import using_jobs
from .adaptation import can_use_support
from .corpora import data_paths, gold_docs
from .glossing import add_glosser
from .material import Material, Trained
from .preparation import Data
from .recipe import train_pipeline
from .settings import Settings
from .teacher import ENCODER
from .teaching import train_with_teachers

log = logging.getLogger(__name__)

_PARSERS = ("parser", "posinduce_parser")
# A teacher analyses so many words of text for each that is annotated.
_TEXT_WORDS_A_WORD = 5
_REPLACEABLE_TOKENIZERS = (TOKENIZER, "spacy.Tokenizer.v1")


def build_pipeline(
    settings: Settings,
    data: Data,
    lexicon: Lexicon | None,
    label: str,
    jobs: int = 1,
    paths: Mapping[str, str | None] | None = None,
) -> Trained:
    """Train what the data can teach: a tagger, a parser, a lemmatizer, a glosser and a tokenizer.

    `label` opens the lines of the log. A caller that has the data on disk may give the config's
    `paths` to it, and the pipeline's config then keeps them.
    """
    if has_tags(data.splits["train"]) or settings.support:
        trained = _train_networks(settings, data, lexicon, label, jobs, paths)
    else:
        trained = Trained(_without_networks(settings, data, lexicon), {})
    train, random_seed = data.splits["train"], settings.random_seed
    add_glosser(trained.nlp, train, data.glossed, data.corpus, lexicon, random_seed)
    keys = {record_key(record) for records in data.splits.values() for record in records}
    trained.nlp.meta[ANNOTATED] = " ".join(sorted(keys))
    if data.encoded:
        trained.nlp.meta["encoder"] = data.encoded.record
    return trained


def _without_networks(settings: Settings, data: Data, lexicon: Lexicon | None) -> Language:
    """Make the pipeline for data with no tagged sentences: a tokenizer, and any lexicon's ruler."""
    if settings.keep_encoder:
        log.warning("The encoder is not kept, since no sentences or support train a model")
    lang = settings.config["nlp"]["lang"]
    if lexicon:
        return lexicon_pipeline(lexicon, lang)
    set_tokenization(nlp := spacy.blank(lang), tokenization_of(data.corpus, lang))
    return nlp


def _train_networks(
    settings: Settings,
    data: Data,
    lexicon: Lexicon | None,
    label: str,
    jobs: int,
    paths: Mapping[str, str | None] | None,
) -> Trained:
    """Train a tagger and, given trees or support, a parser; then add a tokenizer and lemmatizer."""
    material = _material(settings, data, lexicon, label)
    with use_numpy_blas(), caching(), data_paths(material, paths) as own_paths:
        config = _fitted(settings.config, material, own_paths)
        if settings.ensemble > 1 or material.encoded:
            trained = train_with_teachers(config, material, label, settings, jobs)
        else:
            trained = train_pipeline(config, material, label, settings.max_steps)
        _complete(trained.nlp, data, material)
    if trained.nlp.has_pipe(ENCODER):
        _forget_vectors(trained.nlp.get_pipe(ENCODER))
    if paths is None or not material.train:
        _forget_paths(trained.nlp)
    if material.support:
        trained.nlp.meta["sources"] = list(settings.credits)
    return trained


def sample_words(settings: Settings, train: list[Record]) -> int:
    """Return how many words of the unlabelled text a training with these settings learns from."""
    if settings.encoder:
        words = _TEXT_WORDS_A_WORD * sum(len(record.words) for record in train)
        return min(max(words, TEXT_WORDS), ENSEMBLE_WORDS)
    return ENSEMBLE_WORDS if settings.ensemble > 1 else SAMPLE_WORDS


def with_encoded_text(settings: Settings, data: Data, seed: Lexicon, jobs: int) -> Data:
    """Add the encoder's reading of the text to the data, if the settings have an encoder."""
    if settings.encoder is None:
        return data
    train = data.splits["train"]
    text = first_words(data.sample, sample_words(settings, train))
    annotated = list(map(Record.forms, train))
    encoded = encode_text(settings.encoder, text, annotated, seed, settings.support, jobs)
    if encoded.vectors:
        with using_jobs(jobs):
            encoded.vectors.remember(list(map(Record.forms, data.splits["dev"])), "Encoding dev")
    return replace(data, encoded=encoded)


def _material(settings: Settings, data: Data, lexicon: Lexicon | None, label: str) -> Material:
    """Gather what the network learns from. The support is left out if the lexicon cannot use it."""
    train, dev = (_teaching(data.splits[split]) for split in ("train", "dev"))
    encoded = data.encoded if data.encoded and data.encoded.vectors else None
    # An encoder that is of no use leaves the training just as it would be without one.
    words = sample_words(
        settings if encoded else replace(settings, encoder=None), data.splits["train"]
    )
    material = Material(train, dev, first_words(data.sample, words), lexicon, encoded=encoded)
    if settings.support and can_use_support(lexicon):
        material.support, material.word_order = settings.support, settings.word_order
    elif settings.support:
        cause = "needs a propagated lexicon with UD's parts of speech (see --tag-map)"
        log.warning("%s: the support is not used, since it %s", label, cause)
    return material


def _teaching(records: list[Record]) -> list[Sentence]:
    """Return the sentences' words, leaving out those that have glosses and no other label."""
    own = (r for r in records if not has_glosses([r]) or r.has_tree() or _has_tagged_word(r))
    return [record.words for record in own]


def _has_tagged_word(record: Record) -> bool:
    return any(word.xpos or word.upos not in ("", "PUNCT") for word in record.words)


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


def _forget_vectors(encoder: Any) -> None:
    """Drop a kept encoder's vectors of the training text, which would go with each copy of it."""
    encoder.vectors = replace(encoder.vectors, known={})
