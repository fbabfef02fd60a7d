"""From files of any kind to one Corpus."""

import logging
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from os import PathLike
from pathlib import Path
from typing import Any

from ..files.decoding import list_files
from ..formats.annotated.conllu import Record
from ..formats.interlinear.choices import Tiers, choosing_tiers
from ..formats.reading import kind_of, read_running_text, read_word_lists
from ..tokenizing.fit_orthography import learn_orthography
from ..tokenizing.scripts import plain
from ..tokenizing.segmenter import Segmenter
from ..tokenizing.tokenization import Tokenization
from ..util.errors import MAX_WORD_LENGTH, InputError
from .cache import cached
from .chunks import split_each, tokenize_chunks
from .counts import Corpus, merge_look_alikes, ordered_corpus, prune
from .running_text import count_units, warn_if_unspaced
from .searching import candidate_lines
from .shards import Reader, Splitter
from .tally import Counts, Tally

log = logging.getLogger(__name__)

AnyPath = str | PathLike[str]


@dataclass
class Text:
    """Files of text, and how to read them."""

    paths: list[Path]
    lang: str = "xx"
    tokenized: bool = False
    encoding: str | None = None
    segmenter: Segmenter | None = None  # a pipeline's own, in place of the settings above and below
    seed_tags: Mapping[str, str] = field(default_factory=dict)  # listed words, to keep whole
    treebank: list[Record] = field(default_factory=list)  # whose tokenization to follow
    plain: bool = False  # whatever format a file looks like
    sentences: list[list[str]] = field(default_factory=list)  # more text, as lists of words

    @cached_property
    def kinds(self) -> list[tuple[Path, str]]:
        """Every file, with what it holds: `counts`, `words` or `text`."""
        return [(path, kind_of(path, self.encoding, self.plain)) for path in list_files(self.paths)]

    @property
    def running_text(self) -> Reader:
        """A function that streams one file's text, and is small enough to send to a worker."""
        return partial(read_running_text, encoding=self.encoding, plain=self.plain)

    def files(self, kind: str) -> list[Path]:
        """Return the files of one kind: `counts`, `words` or `text`."""
        return [path for path, found in self.kinds if found == kind]


def count_text(
    text: AnyPath | Iterable[AnyPath],
    *,
    lang: str = "xx",
    tokenized: bool = False,
    encoding: str | None = None,
    min_count: int = 1,
    max_words: int = 0,
    jobs: int = 0,
    scheduler: str | None = None,
    keep_whole: Iterable[str] = (),
    plain: bool = False,
    tier: Tiers = None,
) -> Corpus:
    """Count files or folders of text in any format, or of saved counts.

    `keep_whole` is words, such as a seed Lexicon's, that must not be split. With `plain`, no file
    is taken for a table, markup or tagged text. Counting takes up to two threads whatever `jobs`
    is; `scheduler` spreads it over a Dask cluster. `tier` gives roles to interlinear tiers.
    """
    seed_tags = dict.fromkeys(keep_whole, "")
    source = Text(as_paths(text), lang, tokenized, encoding, seed_tags=seed_tags, plain=plain)
    with choosing_tiers(tier):
        return count(source, min_count, max_words, scheduler)


def as_paths(text: AnyPath | Iterable[AnyPath]) -> list[Path]:
    """Turn one path or several, as strings or Paths, into a list of Paths."""
    return [Path(text)] if isinstance(text, str | PathLike) else list(map(Path, text))


def count(text: Text, min_count: int = 1, max_words: int = 0, scheduler: Any = None) -> Corpus:
    """Count a Text into a Corpus, keeping the words with at least `min_count` uses.

    `max_words`, unless 0, caps the vocabulary. `scheduler` is a Dask cluster's address.
    """
    whole = merge_look_alikes(_count_all(text, scheduler), text.seed_tags)
    names = ", ".join(map(str, text.paths))
    if not len(whole):
        raise InputError("the text holds no words", names)
    if max(map(len, whole.words)) > MAX_WORD_LENGTH:
        raise InputError(f"a word is over {MAX_WORD_LENGTH:,} characters long", names)
    corpus = prune(whole, min_count, max_words)
    if not len(corpus):
        raise InputError(f"no word occurs {min_count} times or more; lower --min-count", names)
    log.info("Counted %s tokens of %s words", f"{corpus.counts.sum():,}", f"{len(corpus):,}")
    return corpus


def read_sentences(
    text: Text, tokenization: Tokenization | None = None, wanted: Collection[str] | None = None
) -> Iterator[list[str]]:
    """Stream the words of each sentence or line of a Text, tokenized as they are for counting.

    Files of saved counts give nothing. With `wanted`, lines that hold none of those words may be
    skipped, and the caller may remove words from it while reading.
    """
    yield from text.sentences
    for path in text.files("words"):
        yield from read_word_lists(path, text.encoding)
    segmenter = Segmenter(tokenization or Tokenization(text.lang, text.tokenized))
    for path in text.files("text"):
        for place, block in enumerate(map(plain, text.running_text(path))):
            # A word such as the "il" of "del" is not spelt out, so the first block is read whole.
            if wanted and (place or not segmenter.tokenization.multiwords):
                lines: Iterable[str] = candidate_lines(wanted, block, segmenter)
            else:
                lines = block.split("\n")
            for tokens in filter(None, map(segmenter.tokens, lines)):
                yield [word for words in segmenter.words(tokens) for word in words]


def _count_all(text: Text, scheduler: str | None) -> Corpus:
    """Add up the counts of a Text's running text, tokenised files, sentences and saved counts."""
    saved = {path: Corpus.from_disk(path) for path in text.files("counts")}
    parts = list(saved.values())
    if text.sentences or len(saved) < len(text.kinds):
        # With no running text of its own, it says less of tokenizing than saved counts do.
        parts.insert(0 if text.files("text") else len(parts), _count_running_text(text, scheduler))
    tokenization = next((part.tokenization for part in parts if part.tokenization), None)
    for path, corpus in saved.items():
        _check_tokenized_alike(path, corpus, tokenization, text.seed_tags)
    if len(parts) == 1 and not text.files("words") and not text.sentences:
        return parts[0]
    tally = Tally().add_sentences(text.sentences)
    for part in parts:
        tally.add_counts(part.words, part.bigrams)
    for path in text.files("words"):
        tally.add_sentences(read_word_lists(path, text.encoding))
    return replace(ordered_corpus(*tally.to_counts()), tokenization=tokenization)


def _count_running_text(text: Text, scheduler: str | None) -> Corpus:
    """Tokenize and count a Text's files of running text, or reuse the cached counts.

    With no such files, return an empty Corpus that still has the tokenization.
    """
    if text.segmenter:
        return _tokenize_and_count(text, text.segmenter, scheduler)
    files, tokenization = text.files("text"), Tokenization(text.lang, text.tokenized)
    if text.treebank:
        tokenization = tokenization.with_spaced_words(text.treebank, text.seed_tags)
    elif files:
        # A new seed changes the counts only through the words that it keeps whole.
        tokenization = tokenization.keeping(text.seed_tags)
    annotated = [text.treebank, dict(text.seed_tags)] if text.treebank else []
    listed = sorted(tokenization.whole | tokenization.spaced)
    settings = [text.lang, text.tokenized, text.encoding, text.plain, listed, *annotated]
    parts = cached(
        "the counts",
        lambda: [*files, [path.name for path in files], *settings],
        lambda: _tokenize_and_count(text, Segmenter(tokenization), scheduler).to_parts(),
    )
    return Corpus.from_parts(parts)


def _tokenize_and_count(text: Text, segmenter: Segmenter, scheduler: str | None) -> Corpus:
    """Count the running text's chunks, learn a tokenization, and return the counts of words."""
    files, counts, are_chunks = text.files("text"), Tally().to_counts(), False
    if files:
        splitter = Splitter(segmenter)
        are_chunks = splitter.at_spaces
        if not are_chunks and text.treebank:
            # These units are tokens already, so the treebank must have its say first.
            splitter = Splitter(_learn(text, segmenter, None))
            segmenter, are_chunks = splitter.segmenter, splitter.at_spaces
        counts = count_units(files, text.running_text, splitter, scheduler)
    if are_chunks or not files:
        segmenter = _learn(text, segmenter, counts)
    if are_chunks:
        counts = tokenize_chunks(counts, segmenter)
    warn_if_unspaced(counts, files)
    if text.segmenter is None and any(record.multiwords for record in text.treebank):
        tokens = dict(zip(counts[0], counts[1].sum(axis=1).tolist(), strict=False))
        learnt = segmenter.tokenization.with_multiwords(text.treebank, tokens, text.seed_tags)
        segmenter = Segmenter(learnt)
    if segmenter.tokenization.multiwords or segmenter.tokenization.special_cases:
        counts = split_each(counts, segmenter.split)
    return replace(ordered_corpus(*counts), tokenization=segmenter.tokenization)


def _learn(text: Text, segmenter: Segmenter, chunks: Counts | None) -> Segmenter:
    """Return a segmenter fitted to the text's chunks and treebank, or the Text's own if given."""
    if text.segmenter:
        return segmenter
    tokenization = segmenter.tokenization
    if chunks and chunks[0]:
        tokenization = replace(tokenization, orthography=learn_orthography(*chunks))
        if tokenization.orthography.apostrophe_is_letter:
            log.info(
                "Many words have an apostrophe that quotes nothing, so it is taken for a letter"
            )
    if text.treebank:
        log.info("Learning the treebank's tokens and sentences")
        tokenization = tokenization.learn_from(text.treebank, text.seed_tags)
    return Segmenter(tokenization)


def _check_tokenized_alike(
    path: Path, corpus: Corpus, tokenization: Tokenization | None, listed: Iterable[str]
) -> None:
    """Warn if saved counts were tokenized differently, or with the `listed` seed words split."""
    if corpus.tokenization is None:
        return
    if corpus.tokenization != tokenization:
        log.warning("%s was tokenized in another way than the rest of the text", path)
    missing = [word for word in listed if word not in corpus.index and not word.isalnum()]
    if missing and (cut := corpus.tokenization.keeping(missing).whole - corpus.tokenization.whole):
        advice = "give `posinduce count` the --seed to keep them whole"
        log.warning("%s was counted with seed words such as %r split; %s", path, max(cut), advice)
