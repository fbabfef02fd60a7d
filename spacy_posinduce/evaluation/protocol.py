"""Which words of a treebank are scored, and against what."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

from ..corpus.counts import Corpus
from ..files.decoding import list_files, plain_suffix
from ..formats.annotated.conllu import Token, conllu_files
from ..formats.hints import Hints
from ..formats.reading import read_annotated_files, read_word_lists
from ..lexicon.lexicon import Lexicon
from ..lexicon.storage import read_lexicons
from .lexicons import score_lexicon

Scorer = Callable[[Lexicon], dict[str, Any]]


def read_gold(paths: Sequence[Path], encoding: str | None = None, **hints: Any) -> Lexicon:
    """Every reading of every word: unlike a seed, gold keeps the words seen once."""
    return read_lexicons(paths, encoding, min_count=1, correct=False, **hints)


def words_to_score(
    gold: Lexicon,
    seed: Lexicon | None = None,
    split: Path | None = None,
    encoding: str | None = None,
) -> list[str]:
    """The gold words outside the seed; with `split`, only those in that annotated text."""
    present = set(chain.from_iterable(read_word_lists(split, encoding))) if split else gold
    return [word for word in gold if word in present and word not in (seed or ())]


def gold_files(paths: Sequence[Path]) -> list[Path]:
    return [file for path in paths for file in (_files_in(path) if path.is_dir() else [path])]


def _files_in(folder: Path) -> list[Path]:
    if any(plain_suffix(path) == ".conllu" for path in folder.iterdir()):
        return conllu_files(folder)
    return list_files([folder])


def read_tokens(paths: Sequence[Path], encoding: str | None = None, **hints: Any) -> list[Token]:
    """From CoNLL-U and tagged text."""
    files = read_annotated_files(paths, Hints(encoding, **hints))
    return [word for _, _, records in files for record in records for word in record.words]


def _tag_column(tokens: list[Token], asked: str | None) -> str:
    """A tagset of one's own is in `xpos`."""
    return asked or ("upos" if any(token.upos for token in tokens) else "xpos")


def attribute_scorer(
    files: list[Path],
    seed: Lexicon | None,
    split: Path | None,
    guess: bool,
    encoding: str | None,
    **hints: Any,
) -> Scorer:
    gold = read_gold(files, encoding, **hints)
    return partial(
        score_lexicon, gold=gold, words=words_to_score(gold, seed, split, encoding), guess=guess
    )


def cluster_scorer(
    files: list[Path], column: str | None, encoding: str | None, **hints: Any
) -> Scorer:
    from .clusters import score_clusters, word_classes

    tokens = read_tokens(files, encoding, **hints)
    return lambda lexicon: score_clusters(
        word_classes(lexicon), tokens, _tag_column(tokens, column)
    )


def tag_scorer(
    files: list[Path],
    column: str | None,
    open_classes: bool,
    corpus: Corpus | None,
    encoding: str | None,
    **hints: Any,
) -> Scorer:
    from .tags import PENN_OPEN, UD_OPEN, gold_tags, score_type_tags

    tokens = read_tokens(files, encoding, **hints)
    column = _tag_column(tokens, column)
    scheme = (UD_OPEN if column == "upos" else PENN_OPEN) if open_classes else None
    gold = gold_tags(tokens, column, scheme, corpus)
    return partial(score_type_tags, gold=gold, column=column)
