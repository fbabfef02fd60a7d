"""Finding how a pipeline should cut text, and making it do so."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from spacy.language import Language

from ..corpus.counts import Corpus
from ..formats import native
from ..formats.conllu import read_records
from ..lexicon.lexicon import SEED, Lexicon
from ..lexicon.storage import as_lexicon, is_treebank
from ..tokenizing.cutting import Cutting
from .tokenizer import WordTokenizer

TOKENIZER = "spacy-posinduce.Tokenizer.v1"


def cutting_of(source: Any, lang: str = "xx") -> Cutting:
    """From a Lexicon or Corpus, or the path of either or of a CoNLL-U treebank."""
    if not isinstance(source, Lexicon | Corpus):
        path = Path(source)
        if native.is_native(path):
            source = (
                Corpus.from_disk(path) if native.kind_of(path) == "counts" else as_lexicon(path)
            )
        elif is_treebank(path):
            records = list(read_records(path))
            return Cutting(lang).with_habits(records).with_multiwords(records, {}, {})
        else:
            source = as_lexicon(path)
    cutting = source.cutting or Cutting()
    if cutting.lang == "xx":
        cutting = replace(cutting, lang=lang)
    if isinstance(source, Corpus):
        return cutting
    return cutting.keeping(
        w for w, kind in zip(source, source.sources, strict=True) if kind == SEED
    )


def set_cutting(nlp: Language, cutting: Cutting) -> None:
    """Give the pipeline our tokenizer, in its config too, so that it is saved and loaded."""
    if not isinstance(nlp.tokenizer, WordTokenizer):
        nlp.tokenizer = WordTokenizer(nlp.vocab)
        nlp.config["nlp"]["tokenizer"] = {"@tokenizers": TOKENIZER, "sentences": True}
    nlp.tokenizer.use(cutting)
