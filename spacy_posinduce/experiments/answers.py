"""A stand-in for the person who fills in a sheet: a training file."""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from ..corpus.counts import Corpus
from ..evaluation.protocol import read_gold
from ..formats import notation
from ..lexicon.lexicon import Lexicon
from ..suggesting.words import suggest_words

# A person lists the tags that come to mind, not one that a word has once in a hundred uses.
_LEAST_SHARE = 0.2
# So many times the sheet's size are asked for, since words that the file lacks are passed over.
_SPARE = 8


def answers_from(path: Path) -> dict[str, list[str]]:
    """Read each word's usual parts of speech from a training file, the commonest first."""
    train, answers = read_gold([path]), {}
    for word in train:
        shares: Counter[str] = Counter()
        for attributes, confidence, _ in train.readings(word):
            shares.update(dict.fromkeys(notation.values(attributes, "POS"), confidence))
        ranked = enumerate(shares.most_common())
        answers[word] = [tag for i, (tag, share) in ranked if not i or share >= _LEAST_SHARE]
    return answers


def ask(
    answers: dict[str, list[str]],
    n: int,
    corpus: Corpus,
    settled: Iterable[str],
    guesses: Lexicon | None,
    random_seed: int = 0,
) -> list[str]:
    """Suggest words to label, and return the first n that `answers` can label."""
    offered = suggest_words(corpus, _SPARE * n, settled, guesses, random_seed, jobs=1)
    return [word for word in offered if word in answers][:n]
