"""Choosing the words most worth a person's time."""

import numpy as np

from ..corpus.counts import Corpus
from ..lexicon.lexicon import Lexicon
from ..parallel import using_jobs
from ..relations.exchange import class_count
from ..relations.refined import cluster_refined, fold_sentence_capitals

_MOST_CLASSES = 60
# How much labelling one word is taken to teach about the rest of its class.
_GENERALISATION = 1.5
_RARE_COUNT = 3


def suggest_words(
    corpus: Corpus,
    n: int,
    seed: Lexicon | None = None,
    guesses: Lexicon | None = None,
    random_seed: int = 0,
    jobs: int = 0,
) -> list[str]:
    """Words that cover many tokens themselves, or stand for a class that has few labels yet.

    `guesses` is propagated from the seed; the less sure it is, the more a word is worth.
    """
    folded, shapes = fold_sentence_capitals(corpus)
    k = min(_MOST_CLASSES, class_count(corpus), folded.n_types // 2)
    with using_jobs(jobs):
        found = cluster_refined(folded, shapes, k, random_seed) if k > 1 else [0] * folded.n_types
    # Punctuation is one more class.
    classes = np.append(found, np.full(len(folded.corpus) - folded.n_types, k)).astype(np.int64)
    labelled = np.zeros(len(classes), dtype=bool)
    labelled[folded.place[[corpus.index[w] for w in seed or () if w in corpus.index]]] = True
    # A type is shown in its commonest spelling.
    spellings = [corpus.words[i] for i in np.unique(folded.place, return_index=True)[1].tolist()]
    doubt = (
        np.array([_doubt(guesses, word) for word in spellings])
        if guesses
        else np.ones(len(classes))
    )
    order = _greedy(folded.corpus.counts, doubt, classes, labelled, n)
    return [spellings[i] for i in order]


def _doubt(guesses: Lexicon, word: str) -> float:
    readings = guesses.readings(word)
    return 1.05 - readings[0].confidence if readings else 1.0


def _greedy(
    counts: np.ndarray, doubt: np.ndarray, classes: np.ndarray, labelled: np.ndarray, n: int
) -> list[int]:
    """Take the word that would put right the most tokens, its own and its class's."""
    open_tokens, chosen = counts * doubt * ~labelled, []
    by_class = np.bincount(classes, open_tokens)
    labels = np.bincount(classes, labelled)
    # A word teaches about its class once it has a few contexts, and more if the model doubts it.
    teaching = _GENERALISATION * np.sqrt(doubt) * counts / (counts + _RARE_COUNT)
    available = ~labelled
    for _ in range(min(n, int(available.sum()))):
        for_class = by_class / ((labels + 1) * (labels + 2)) ** 0.75
        best = int(np.argmax(np.where(available, open_tokens + teaching * for_class[classes], -1)))
        chosen.append(best)
        available[best] = False
        by_class[classes[best]] -= open_tokens[best]
        labels[classes[best]] += 1
    return chosen
