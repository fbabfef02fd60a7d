"""Preparing annotated sentences, seeds and text for training. Every door comes through here."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ..corpus.counts import Corpus
from ..corpus.sample import ENSEMBLE_WORDS, sample_sentences
from ..corpus.sources import Text, count
from ..encoders.encoded_text import EncodedText
from ..formats.annotated.conllu import Record
from ..formats.seeds.entries import Kind
from ..lexicon.lexicon import Lexicon
from ..lexicon.seeds.corrections import with_sentences
from ..lexicon.seeds.merging import Part, merge
from ..lexicon.seeds.reading import treebank_lexicon
from ..lexicon.seeds.seeded_text import following_seed
from ..tokenizing.tokenization import Tokenization
from ..treebanks.copies import copy_key
from ..treebanks.splits import Splits, has_tags
from .glossing import GlossedSeeds

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Data:
    """One language's sentences and text, ready to propagate over and to train on."""

    splits: Splits
    corpus: Corpus
    sample: list[list[str]]  # sentences of the unlabelled text, for a model to analyse
    encoded: EncodedText | None = None  # an encoder's reading of the sample
    text: Text | None = field(default=None, kw_only=True)  # what was counted, if it is at hand
    glossed: GlossedSeeds = field(default_factory=GlossedSeeds, kw_only=True)


def prepare(
    splits: Splits,
    seeds: list[Part],
    text: Text,
    *,
    join_seeds: bool = True,
    min_count: int = 1,
    held_out: bool = True,
    sample_words: int = ENSEMBLE_WORDS,
    seed_files: Sequence[Path] = (),
    glossed: GlossedSeeds | None = None,
) -> tuple[Data, Lexicon]:
    """Make the seed, learn the tokenization, and count and sample the text.

    splits: the annotated sentences. Their bare words are counted as text too.
    seeds: the user's sheets, word lists and dictionaries.
    text: the unlabelled text.
    join_seeds: whether `seeds` join the training words, or replace them.
    min_count: how often a training word must occur to enter the seed.
    held_out: whether to keep the words of dev and test out of the text.
    sample_words: how many words of the text to sample.
    seed_files: the files of `seeds`. Treebanks among them set the tokenization too.
    glossed: what the seeds have for a glosser.

    Returns the prepared data and the seed.
    """
    seed = make_seed(splits["train"], seeds, join_seeds, min_count)
    counted = [splits["train"]] if held_out else splits.values()
    sentences = [record.forms() for records in counted for record in records]
    whole = replace(text, sentences=sentences, treebank=splits["train"])
    glossed = glossed or GlossedSeeds()
    if not text.paths:
        whole = _without_text(whole, seed, seeds, seed_files, glossed)
    whole = following_seed(whole, seed if seeds or join_seeds else None, seed_files)
    corpus = count(whole)
    sample = sample_sentences(text, corpus.tokenization or Tokenization(), sample_words)
    return Data(splits, corpus, sample, text=whole, glossed=glossed), seed


def tokenization_without(data: Data, held_out: list[Record]) -> Tokenization:
    """Learn the tokenization again, as if these sentences and their copies were not annotated."""
    keys, learnt = set(map(copy_key, held_out)), data.corpus.tokenization or Tokenization()
    treebank = data.text.treebank if data.text else data.splits["train"]
    rest = [record for record in treebank if copy_key(record) not in keys]
    if data.text is None:
        blank = Tokenization(learnt.lang, learnt.tokenized, orthography=learnt.orthography)
        return blank.learn_from(rest).with_multiwords(rest, {}, {})
    theirs = {f for r in held_out for f in r.forms()} - {f for r in rest for f in r.forms()}
    tags = {word: tag for word, tag in data.text.seed_tags.items() if word not in theirs}
    return count(replace(data.text, treebank=rest, seed_tags=tags)).tokenization or learnt


def make_seed(train: list[Record], seeds: list[Part], join_seeds: bool, min_count: int) -> Lexicon:
    """Merge the seeds with the training words, or without `join_seeds` prefer them to those."""
    train = train if has_tags(train) else []
    if not seeds and not train:
        return Lexicon.from_dict({})
    if seeds and not (train and join_seeds):
        return merge(seeds)
    return with_sentences(seeds, treebank_lexicon(train, min_count, "The training split"))


def _without_text(
    text: Text, seed: Lexicon, seeds: list[Part], files: Sequence[Path], glossed: GlossedSeeds
) -> Text:
    """Stand in for missing text with the seeds that are running text, or else the seed's words."""
    log.warning("With no --text, other words can only be guessed from their spelling")
    running = {part.name for part in seeds if part.kind is Kind.TEXT}
    paths = [path for path in files if str(path) in running]
    if paths or text.sentences:
        return replace(text, paths=paths)
    listed = (own.forms[0] for headwords in glossed.dictionaries for own in headwords)
    words = [[word] for word in seed or listed]
    return replace(text, sentences=words or [record.forms() for record in glossed.sentences])
