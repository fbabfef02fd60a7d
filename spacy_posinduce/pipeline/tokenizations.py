"""Finding how a pipeline should tokenize."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from ..corpus.counts import Corpus
from ..files import native
from ..formats.reading import read_treebank
from ..lexicon.lexicon import SEED, Lexicon
from ..lexicon.storage import as_lexicon
from ..tokenizing.tokenization import Tokenization
from ..util.errors import InputError


def saved_tokenization(pipeline: Path) -> Tokenization:
    """Read the tokenization from the folder of a saved pipeline that has our tokenizer."""
    if not (pipeline / "tokenizer").is_file() or not native.is_native(pipeline / "tokenizer"):
        raise InputError("is no pipeline with our tokenizer", pipeline)
    with native.unpack("tokenizer", pipeline / "tokenizer") as parts:
        return Tokenization.from_parts(parts)


def tokenization_of(source: Any, lang: str = "xx") -> Tokenization:
    """Return the tokenization stored in a source, or learn one if the source is a treebank.

    `source` is a Lexicon or Corpus, or the path of either, of a pipeline, or of a treebank. `lang`
    is used where the source names no language.
    """
    if not isinstance(source, Lexicon | Corpus):
        path = Path(source)
        if path.is_dir():
            return saved_tokenization(path)
        if records := read_treebank(path):
            return Tokenization(lang).learn_from(records).with_multiwords(records, {}, {})
        are_counts = native.stored_format(path) == "counts"
        source = Corpus.from_disk(path) if are_counts else as_lexicon(path)
    tokenization = source.tokenization or Tokenization()
    if tokenization.lang == "xx":
        tokenization = replace(tokenization, lang=lang)
    if isinstance(source, Corpus):
        return tokenization
    return tokenization.keeping(
        w for w, kind in zip(source, source.sources, strict=True) if kind == SEED
    )
