"""What `train` was given, each input with what it holds. One that teaches nothing is refused."""

import logging
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..corpus.counts import Corpus
from ..corpus.sources import Text
from ..files.native import is_native
from ..formats import notation
from ..formats.annotated.conllu import Record
from ..formats.annotated.fine_tags import apply_tag_map
from ..formats.annotated.glossed import has_glosses
from ..formats.hints import Hints
from ..formats.reading import read_annotated_files, read_word_lists
from ..formats.registry import seed_format
from ..lexicon.lexicon import Lexicon
from ..training.glossing import GlossedSeeds
from ..treebanks.splits import SplitFile, has_tags
from ..treebanks.support import support_files
from ..treebanks.vetting import warn_of_copies
from ..util.errors import InputError

log = logging.getLogger(__name__)


class Inputs(NamedTuple):
    treebanks: list[SplitFile]
    seed_files: list[Path]
    seed_sentences: list[Record]  # of the seeds that are annotated text, if there is a treebank
    texts: dict[Path, int]  # the words between spaces of each file or folder
    supports: list[Path]


def glossed_seeds(seeds: list[Path], hints: Hints) -> tuple[GlossedSeeds, list[Path]]:
    """Read what the seeds have for a glosser. Also return those that may have tags."""
    formats = {path: seed_format(path, hints) for path in seeds if not is_native(path)}
    dictionaries = {p: row.headwords(p, hints) for p, row in formats.items() if row.headwords}
    untagged = [
        path
        for path, headwords in dictionaries.items()
        if any(h.glosses for h in headwords) and not any(h.has_category for h in headwords)
    ]
    sentences: list[Record] = []
    annotated = [path for path, row in formats.items() if row.records and not row.has_own_tags]
    for path, _, records in read_annotated_files(annotated, hints):
        if has_glosses(records):
            sentences += records
            untagged += [] if has_tags(records) else [path]
    for path in untagged:
        log.info("%s has glosses and no parts of speech, so only the glosser learns from it", path)
    return GlossedSeeds(sentences, [*dictionaries.values()]), [
        p for p in seeds if p not in untagged
    ]


def survey(
    treebanks: list[SplitFile], seeds: list[Path], text: Text, supports: list[Path], hints: Hints
) -> Inputs:
    """Count the texts, and warn of held-out sentences that a seed or the support has too.

    Raise InputError for a text with no words, or for support that is also to be scored on.
    """
    texts = {path: _count_words(replace(text, paths=[path])) for path in text.paths}
    for path in (path for path, words in texts.items() if not words):
        raise InputError("the text holds no words", path)
    for file in (file for file in treebanks if file.split != "train"):
        if any(map(file.path.samefile, support_files(supports))):
            cause = f"is the {file.split} split, so it cannot be learnt from as --support too"
            raise InputError(cause, file.path)
    annotated = [path for path in seeds if not is_native(path) and seed_format(path, hints).records]
    sentences = []
    for path, found, records in read_annotated_files(annotated if treebanks else [], hints):
        if not found.document:
            apply_tag_map(records, hints.tags, path)
        warn_of_copies(treebanks, records, path)
        sentences += records
    return Inputs(treebanks, seeds, sentences, texts, supports)


def check_support_is_usable(seed: Lexicon, supports: list[Path]) -> None:
    """Raise InputError if there is support, and no word has one of UD's parts of speech."""
    if supports and not any(f"POS={tag}" in seed.attribute_names for tag in notation.UD_TAGS):
        cause = "the support can teach nothing, since your words lack UD's parts of speech"
        raise InputError(f"{cause}. Give a --tag-map, or leave --support out")


def _count_words(text: Text) -> int:
    """Count a Text's words without tokenizing it: running text is split at spaces."""
    saved = (int(Corpus.from_disk(path).counts.sum()) for path in text.files("counts"))
    listed = (len(s) for path in text.files("words") for s in read_word_lists(path, text.encoding))
    running = (len(b.split()) for path in text.files("text") for b in text.running_text(path))
    return sum(saved) + sum(listed) + sum(running)
