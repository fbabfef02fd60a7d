"""Letting a seed decide how a text is tokenized."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ...corpus.sources import Text
from ...formats.reading import read_treebank
from ..lexicon import Lexicon
from ..naming import best_tags


def following_seed(text: Text, seed: Lexicon | None, files: Sequence[Path] = ()) -> Text:
    """Return the Text set to keep the seed's words whole, and to tokenize as its treebanks do.

    `files` are the seed's files, of which only the treebanks are read.
    """
    if seed is None:
        return text
    records = [record for path in files for record in read_treebank(path, text.encoding)]
    return replace(text, seed_tags=best_tags(seed), treebank=[*text.treebank, *records])
