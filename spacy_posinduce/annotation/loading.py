"""A whole pipeline, from a folder, a package's name or a lexicon."""

from dataclasses import replace
from pathlib import Path

import spacy
from spacy.language import Language

from ..lexicon.lexicon import Lexicon
from ..lexicon.storage import read_lexicon
from ..pipeline.tokenizations import tokenization_of
from ..pipeline.tokenizer import set_tokenization
from ..tokenizing.tokenization import Tokenization
from ..util.errors import InputError


def load_pipeline(source: str, lang: str = "xx", tokenized: bool = False) -> Language:
    """`lang` is for a lexicon. With `tokenized`, tokens are what stands between spaces."""
    if Path(source).is_file():
        nlp = lexicon_pipeline(read_lexicon(source), lang)
    elif Path(source, "config.cfg").is_file() or spacy.util.is_package(source):
        nlp = _trained(source)
    elif Path(source).is_dir():
        raise InputError("this folder is no spaCy pipeline: it has no config.cfg", source)
    else:
        raise InputError("is not a pipeline's folder, an installed package or a lexicon", source)
    if tokenized:
        tokenization = getattr(nlp.tokenizer, "tokenization", None) or Tokenization()
        set_tokenization(
            nlp, replace(tokenization, tokenized=True, boundaries=None, spaced=frozenset())
        )
    return nlp


def lexicon_pipeline(lexicon: Lexicon, lang: str = "xx") -> Language:
    """A tagger that tokenizes as the lexicon's own was."""
    try:
        nlp = spacy.blank(lang)
    except ImportError:
        raise InputError(f"spaCy cannot make a pipeline for {lang!r} here; use --lang xx") from None
    set_tokenization(nlp, tokenization_of(lexicon, lang))
    config = {"in_context": lexicon.transitions is not None, "threshold": 0.0}
    nlp.add_pipe("posinduce_ruler", config=config).initialize(lexicon=lexicon)  # type: ignore[attr-defined]
    return nlp


def _trained(source: str) -> Language:
    try:
        nlp = spacy.load(source)
    except (OSError, ValueError, ImportError, AttributeError) as error:
        raise InputError(f"spaCy cannot load this pipeline ({error})", source) from None
    factories = {nlp.get_pipe_meta(name).factory for name in nlp.pipe_names}
    # A parser trained on single sentences needs running text split for it.
    if not {"sentencizer", "senter"} & factories and not getattr(nlp.tokenizer, "sentences", False):
        nlp.add_pipe("sentencizer", first=True)
    return nlp
