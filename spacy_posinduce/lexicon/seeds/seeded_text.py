"""Letting a seed decide how a text is tokenized."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ...corpus.sources import Text
from ...files.native import is_native
from ...formats.annotated.conllu import read_records
from ..lexicon import Lexicon
from ..naming import best_tags
from .reading import is_treebank


def following_seed(text: Text, seed: Lexicon | None, files: Sequence[Path] = ()) -> Text:
    """The seed's words stay whole, and any treebanks among its files set the tokenization."""
    if seed is None:
        return text
    treebanks = [path for path in files if not is_native(path) and is_treebank(path, text.encoding)]
    records = [record for path in treebanks for record in read_records(path, text.encoding)]
    return replace(text, seed_tags=best_tags(seed), treebank=[*text.treebank, *records])
