"""Loading a pipeline from a folder, a package's name or a lexicon."""

from copy import copy
from dataclasses import replace
from pathlib import Path

import spacy
from spacy.attrs import IS_ALPHA, IS_SPACE, IS_UPPER, LANG, LOWER
from spacy.language import Language
from spacy.pipeline import TrainablePipe

from ..lexicon.lexicon import Lexicon
from ..lexicon.storage import read_lexicon
from ..pipeline.tokenizations import tokenization_of
from ..pipeline.tokenizer import WordTokenizer, set_tokenization
from ..tokenizing.tokenization import Tokenization
from ..util.errors import InputError
from .passages import finds_sentences

_READ = (IS_ALPHA, IS_SPACE, IS_UPPER, LANG, LOWER)
# A ruler is not among them: it tags in a context that runs on across sentences.
_BY_SENTENCE = {f"posinduce_{n}" for n in ("encoder", "tagger", "parser", "lemmatizer", "glosser")}


def load_pipeline(source: str, lang: str = "xx", tokenized: bool = False) -> Language:
    """Load a pipeline's folder or an installed package, or make a tagger of a lexicon file.

    `lang` is the language for a lexicon. With `tokenized`, only spaces part tokens.
    """
    if Path(source).is_file():
        nlp = lexicon_pipeline(read_lexicon(source), lang)
    elif Path(source, "config.cfg").is_file() or spacy.util.is_package(source):
        nlp = _trained(source)
    elif Path(source).is_dir():
        raise InputError("this folder is no spaCy pipeline: it has no config.cfg", source)
    else:
        raise InputError("is not a pipeline's folder, an installed package or a lexicon", source)
    if tokenized:
        set_tokenization(nlp, _at_spaces(nlp))
    return nlp


def lexicon_pipeline(lexicon: Lexicon, lang: str = "xx") -> Language:
    """Make a pipeline that tags with the lexicon alone, and tokenizes as the lexicon's text was."""
    try:
        nlp = spacy.blank(lang)
    except ImportError:
        raise InputError(f"spaCy cannot make a pipeline for {lang!r} here; use --lang xx") from None
    set_tokenization(nlp, tokenization_of(lexicon, lang))
    config = {"in_context": lexicon.transitions is not None, "threshold": 0.0}
    nlp.add_pipe("posinduce_ruler", config=config).initialize(lexicon=lexicon)  # type: ignore[attr-defined]
    return nlp


def _trained(source: str) -> Language:
    """Load a saved spaCy pipeline, adding a sentencizer if nothing in it finds sentences."""
    try:
        nlp = spacy.load(source)
    except (OSError, ValueError, ImportError, AttributeError) as error:
        raise InputError(f"spaCy cannot load this pipeline ({error})", source) from None
    if not finds_sentences(nlp):
        nlp.add_pipe("sentencizer", first=True)
    return nlp


def reads_by_sentences(nlp: Language) -> bool:
    """Return whether all of a pipeline is ours, and looks at one sentence's words at a time."""
    for name, pipe in nlp.pipeline:
        factory = nlp.get_pipe_meta(name).factory
        layers = (
            {layer.name for layer in pipe.model.walk()}
            if isinstance(pipe, TrainablePipe)
            else set()
        )
        # `extract_features` is how spaCy's own embeddings read the tokens.
        is_ours = factory in _BY_SENTENCE or (factory == "tok2vec" and "sentence_encoder" in layers)
        if not is_ours or "extract_features" in layers:
            return False
    return isinstance(nlp.tokenizer, WordTokenizer) and nlp.tokenizer.sentences


def without_unused_attributes(nlp: Language) -> Language:
    """Stop a pipeline of ours from working out, for each new word, what it never reads."""
    if reads_by_sentences(nlp):
        getters = nlp.vocab.lex_attr_getters  # type: ignore[attr-defined]
        nlp.vocab.lex_attr_getters = {key: getters[key] for key in _READ if key in getters}  # type: ignore[attr-defined]
    return nlp


def splitting_at_spaces(nlp: Language) -> Language:
    """Return a shallow copy of the pipeline whose tokens are what stands between spaces."""
    tokenizer = WordTokenizer(nlp.vocab, sentences=getattr(nlp.tokenizer, "sentences", True))
    tokenizer.use(_at_spaces(nlp))
    nlp = copy(nlp)
    nlp.tokenizer = tokenizer
    return nlp


def _at_spaces(nlp: Language) -> Tokenization:
    """Return the pipeline's Tokenization, changed so that only spaces part tokens."""
    tokenization = getattr(nlp.tokenizer, "tokenization", None) or Tokenization()
    return replace(tokenization, tokenized=True, boundaries=None, spaced=frozenset())
