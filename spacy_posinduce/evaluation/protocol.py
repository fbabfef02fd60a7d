"""Which words of a treebank are scored, and against what."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

from ..corpus.counts import Corpus
from ..files.decoding import list_files
from ..formats.annotated.conllu import Token
from ..formats.hints import Hints
from ..formats.reading import read_annotated_files, read_word_lists, sentence_files
from ..lexicon.lexicon import Lexicon
from ..lexicon.storage import read_lexicons
from .lexicons import score_lexicon

Scorer = Callable[[Lexicon], dict[str, Any]]


def read_gold(paths: Sequence[Path], encoding: str | None = None, **hints: Any) -> Lexicon:
    """Read gold files as one lexicon with every reading of every word, even those seen once."""
    return read_lexicons(paths, encoding, min_count=1, correct=False, **hints)


def words_to_score(
    gold: Lexicon,
    seed: Lexicon | None = None,
    split: Path | None = None,
    encoding: str | None = None,
) -> list[str]:
    """List the gold words that the seed lacks; with `split`, only those that occur in that file."""
    present = set(chain.from_iterable(read_word_lists(split, encoding))) if split else gold
    return [word for word in gold if word in present and word not in (seed or ())]


def gold_files(paths: Sequence[Path]) -> list[Path]:
    """Return the paths with each folder replaced by its CoNLL-U files, or else by all its files."""
    return [file for path in paths for file in (_files_in(path) if path.is_dir() else [path])]


def _files_in(folder: Path) -> list[Path]:
    files = sentence_files(folder) or list_files([folder])
    # What was kept in a project's corpus may be of an earlier treebank.
    is_project = (folder / "sources.json").exists()
    return [path for path in files if not (is_project and ".kept-" in path.name)]


def read_tokens(paths: Sequence[Path], encoding: str | None = None, **hints: Any) -> list[Token]:
    """Read all the words of CoNLL-U and tagged-text files as one flat list."""
    files = read_annotated_files(paths, Hints(encoding, **hints))
    return [word for _, _, records in files for record in records for word in record.words]


def _tag_column(tokens: list[Token], asked: str | None) -> str:
    """Return the column asked for, or else `upos` if any token has one, or else `xpos`."""
    return asked or ("upos" if any(token.upos for token in tokens) else "xpos")


def attribute_scorer(
    files: list[Path],
    seed: Lexicon | None,
    split: Path | None,
    guess: bool,
    encoding: str | None,
    **hints: Any,
) -> Scorer:
    """Read the gold files, and return a function that scores a lexicon's attributes against them.

    The words that are scored are those of `words_to_score`.
    """
    gold = read_gold(files, encoding, **hints)
    words = words_to_score(gold, seed, split, encoding)
    return partial(score_lexicon, gold=gold, words=words, guess=guess)


def cluster_scorer(tokens: list[Token], column: str | None) -> Scorer:
    """Return a function that scores a lexicon's word classes against the tokens' tags."""
    from .clusters import score_clusters, word_classes

    column = _tag_column(tokens, column)
    return lambda lexicon: score_clusters(word_classes(lexicon), tokens, column)


def tag_scorer(
    tokens: list[Token], column: str | None, open_classes: bool, corpus: Corpus | None
) -> Scorer:
    """Return a function that scores a lexicon's tags against the tokens', word type by word type.

    With `open_classes`, only nouns, verbs, adjectives and adverbs count. With `corpus`, only the
    words that bootstrapping would label in it count.
    """
    from .tags import PENN_OPEN, UD_OPEN, gold_tags, score_type_tags

    column = _tag_column(tokens, column)
    scheme = (UD_OPEN if column == "upos" else PENN_OPEN) if open_classes else None
    gold = gold_tags(tokens, column, scheme, corpus)
    return partial(score_type_tags, gold=gold, column=column)
