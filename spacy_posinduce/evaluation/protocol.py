"""Which words of a treebank are scored, and against what."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from ..corpus.counts import Corpus
from ..formats.conllu import Token, conllu_files, read_conllu
from ..lexicon.lexicon import Lexicon
from ..lexicon.storage import read_lexicons
from .lexicons import score_lexicon

Scorer = Callable[[Lexicon], dict[str, Any]]


def read_gold(paths: Sequence[Path], encoding: str | None = None) -> Lexicon:
    """Every reading of every word: unlike a seed, gold keeps the words seen once."""
    return read_lexicons(paths, encoding, min_count=1)


def words_to_score(
    gold: Lexicon,
    seed: Lexicon | None = None,
    split: Path | None = None,
    encoding: str | None = None,
) -> list[str]:
    """The gold words outside the seed; with `split`, only those in that CoNLL-U file."""
    present = {token.form for token in read_tokens([split], encoding)} if split else gold
    return [word for word in gold if word in present and word not in (seed or ())]


def gold_files(paths: Sequence[Path]) -> list[Path]:
    return [file for path in paths for file in (conllu_files(path) if path.is_dir() else [path])]


def read_tokens(paths: Sequence[Path], encoding: str | None = None) -> list[Token]:
    return [
        token for path in paths for sentence in read_conllu(path, encoding) for token in sentence
    ]


def attribute_scorer(
    files: list[Path], seed: Lexicon | None, split: Path | None, guess: bool, encoding: str | None
) -> Scorer:
    gold = read_gold(files, encoding)
    return partial(
        score_lexicon, gold=gold, words=words_to_score(gold, seed, split, encoding), guess=guess
    )


def cluster_scorer(files: list[Path], column: str, encoding: str | None) -> Scorer:
    from .clusters import classes_of, score_clusters

    tokens = read_tokens(files, encoding)
    return lambda lexicon: score_clusters(classes_of(lexicon), tokens, column)


def tag_scorer(
    files: list[Path], column: str, open_classes: bool, corpus: Corpus | None, encoding: str | None
) -> Scorer:
    from .tags import PENN_OPEN, UD_OPEN, gold_tags, score_tags

    scheme = (UD_OPEN if column == "upos" else PENN_OPEN) if open_classes else None
    gold = gold_tags(read_tokens(files, encoding), column, scheme, corpus)
    return partial(score_tags, gold=gold, column=column)
