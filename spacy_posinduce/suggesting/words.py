"""Choosing the words most worth a person's time."""

import logging
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

from ..clustering.many_sizes import classes_at_many_sizes
from ..corpus.cache import caching
from ..corpus.counts import Corpus
from ..corpus.sources import Text
from ..crosslingual.trees import Support
from ..encoders.encoder import Encoder
from ..encoders.lexicons import encode_files, make_lexicon
from ..lexicon.lexicon import Lexicon
from ..lexicon.seeds.coverage import report_coverage
from ..lexicon.seeds.merging import merge, settled_words
from ..lexicon.seeds.seeded_text import following_seed
from ..lexicon.storage import read_seed_parts
from ..propagation.induce import propagate_entries
from ..util.errors import InputError
from ..util.matrices import one_hot
from ..util.parallel import using_jobs
from ..util.progress import with_progress
from .examples import find_examples
from .sheet import asked_words, write_suggestions

log = logging.getLogger(__name__)

# How much labelling one word is taken to teach about the rest of its class.
_GENERALISATION = 1.5
# How fast the errors expected in a class fall as its words are chosen.
_RELIEF = 0.3
_RARE_COUNT = 3
# A seed that lacks half of this many commonest words is a dictionary of content words.
_FUNCTION_WORDS = 50
_COMMON_WORDS = 300


def write_word_sheet(
    output: Path,
    text: Text,
    count: Callable[[Text], Corpus],
    n: int,
    seeds: list[Path],
    hints: dict[str, Any],
    random_seed: int,
    jobs: int,
    encoder: Encoder | None = None,
    support: Support | None = None,
) -> None:
    """Write a sheet of the `n` words of the text most worth labelling, with guesses and examples.

    `seeds` hold the words labelled so far, and are read with `hints`. `count` counts the text.
    An encoder improves the guesses, and with support it can guess before any word is labelled.
    """
    parts = read_seed_parts(seeds, text.encoding, **hints) if seeds else []
    known, guesses, are_trusted = merge(parts) if parts else None, None, True
    if encoder and not known and not support:
        raise InputError(
            "to guess with no --seed, an encoder needs --support, such as UD_English-EWT"
        )
    text = following_seed(text, known, seeds)
    with caching():
        corpus = count(text)
        if known:
            report_coverage(known, corpus.index)
        if encoder:
            seed = known or Lexicon.from_dict({})
            encoded = encode_files(encoder, text, corpus, seed, support, jobs)
            guesses = make_lexicon(corpus, seed, encoded, random_seed, jobs)
            are_trusted = bool(known or encoded.knowledge.weight)
        elif known:
            guesses = propagate_entries(corpus, known, random_seed, jobs)
        asked = [word for path in seeds for word in asked_words(path, text.encoding)]
        doubts = guesses if are_trusted else None
        words = suggest_words(corpus, n, settled_words(parts), doubts, random_seed, jobs, asked)
    frequencies = {word: int(corpus.counts[corpus.index[word]]) for word in words}
    write_suggestions(output, frequencies, find_examples(words, text, corpus), guesses)
    log.info("Wrote %d words to %s. Fill in `attributes`, and run `propagate`", len(words), output)


def suggest_words(
    corpus: Corpus,
    n: int,
    settled: Iterable[str] = (),
    guesses: Lexicon | None = None,
    random_seed: int = 0,
    jobs: int = 0,
    passed_over: Iterable[str] = (),
) -> list[str]:
    """Choose `n` words to label: frequent ones, and ones whose classes have few labels yet.

    `settled` words are not offered, nor those `passed_over` on a sheet. `guesses` is a lexicon
    propagated from the seed: the less sure it is of a word, the more the word is worth.
    """
    with using_jobs(jobs):
        clusterings, types = classes_at_many_sizes(corpus, random_seed)
    # A type is shown in its commonest spelling.
    rows = np.unique(types, return_index=True)[1]
    spellings = [corpus.words[row] for row in rows.tolist()]
    classes = clusterings[:, rows] if len(clusterings) else np.zeros((1, len(rows)), np.int64)
    labelled = np.zeros(len(rows), dtype=bool)
    labelled[types[[corpus.index[w] for w in settled if w in corpus.index]]] = True
    uncertainty = _uncertainty(guesses, spellings) if guesses else np.ones(len(spellings))
    # Propagated from such a seed, a function word is sure of a class that it does not have.
    if labelled[:_FUNCTION_WORDS].mean() < 0.5 and labelled.sum() > _COMMON_WORDS:
        uncertainty[:_COMMON_WORDS] = 1
    available = ~labelled
    available[types[[corpus.index[w] for w in passed_over if w in corpus.index]]] = False
    counts = np.bincount(types, corpus.counts)
    return [spellings[i] for i in _greedy(counts, uncertainty, classes, labelled, available, n)]


def _uncertainty(guesses: Lexicon, words: list[str]) -> np.ndarray:
    """Return how unsure the lexicon is of each word's best reading; 1 for a word that it lacks."""
    confidences = guesses.listed.weights[guesses.listed.offsets[:-1]].astype(float)
    rows = np.array([guesses.index.get(word, -1) for word in words])
    return np.where(rows < 0, 1.0, 1.05 - confidences[rows])


def _greedy(
    counts: np.ndarray,
    uncertainty: np.ndarray,
    classes: np.ndarray,
    labelled: np.ndarray,
    available: np.ndarray,
    n: int,
) -> list[int]:
    """Pick `n` words' indices one by one, each time the word whose label mends the most tokens.

    A label mends the word's own tokens, and some of its classes'. `classes` is clusterings by
    words. Chosen words are switched off in `available`.
    """
    members = sparse.hstack([one_hot(own, own.max() + 1) for own in classes], "csr", np.float64)
    # A word teaches about its class once it has a few contexts, and more if the model doubts it.
    teaching = _GENERALISATION * np.sqrt(uncertainty) * counts / (counts + _RARE_COUNT)
    earlier, chosen = members.T @ labelled, []
    new = np.zeros_like(earlier)
    for _ in with_progress(range(min(n, int(available.sum()))), "Choosing words"):
        errors = (
            counts * uncertainty * available * (members @ (1 / (1 + _RELIEF * new))) / len(classes)
        )
        taught = members.T @ errors / ((earlier + new + 1) * (earlier + new + 2)) ** 0.75
        worth = errors + teaching * (members @ taught) / len(classes)
        chosen.append(int(np.argmax(np.where(available, worth, -1))))
        available[chosen[-1]] = False
        new[members[[chosen[-1]]].indices] += 1
    return chosen
