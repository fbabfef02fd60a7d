"""Which words of a treebank are scored, and against what."""

from collections.abc import Sequence
from pathlib import Path

from ..formats.conllu import read_conllu
from ..lexicon.lexicon import Lexicon, from_entries, to_entries
from ..lexicon.storage import is_treebank, read_lexicon, read_treebank_lexicon


def read_gold(paths: Sequence[Path], encoding: str | None = None, with_tags: bool = False) -> Lexicon:
    """Every reading of every word: unlike a seed, gold keeps the words seen once."""
    if all(is_treebank(path, encoding) for path in paths):
        return read_treebank_lexicon(list(paths), 1, with_tags, encoding)
    lexicons = [
        read_gold([path], encoding, with_tags) if is_treebank(path, encoding) else read_lexicon(path, encoding)
        for path in paths
    ]
    return from_entries(entry for lexicon in lexicons for entry in to_entries(lexicon))


def words_to_score(
    gold: Lexicon, seed: Lexicon | None = None, split: Path | None = None, encoding: str | None = None
) -> list[str]:
    """The gold words outside the seed; with `split`, only those in that CoNLL-U file."""
    present = {token.form for s in read_conllu(split, encoding) for token in s} if split else gold
    return [word for word in gold if word in present and word not in (seed or ())]
