"""`bootstrap_lexicon`: label the suffix classes, purify them, self-train, and label the rest."""

import logging
from os import PathLike
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.special import softmax

from ..corpus.counts import Corpus
from ..formats.seeds.entries import Entry
from ..formats.seeds.suffix_sheets import SheetRow, read_sheet
from ..lexicon.assemble import assemble
from ..lexicon.lexicon import Lexicon, from_entries
from ..lexicon.naming import commonest_label, naming_features
from ..lexicon.ranking import Ranking
from ..util.errors import InputError
from ..util.parallel import using_jobs
from .classifier import describe, pairwise_margins, unanimous
from .suffix_classes import RELIABLE_COUNT, Morphology, induce_morphology

log = logging.getLogger(__name__)

_EXAMPLES = 20
_THRESHOLDS = (1.0, 0.9, 0.8, 0.7, 0.6, 0.5)
_ROUNDS_A_THRESHOLD = 2
_LEAST_GROWTH = 0.05
_LEAST_SCORE = 0.1
_MOST_LABELS = 40


def bootstrap_lexicon(
    corpus: Corpus,
    labels: str | PathLike[str] | None = None,
    *,
    seed: Lexicon | None = None,
    encoding: str | None = None,
    random_seed: int = 0,
    jobs: int = 0,
) -> Lexicon:
    """Tag the open-class words seen five times or more, starting from labelled suffix classes.

    corpus (Corpus): The counts of the text, as `count_text` returns them.
    labels (str | PathLike | None): A filled-in suffix sheet, made from the same text and random
        seed.
    seed (Lexicon | None): Labelled words, which label the rows that the sheet does not.
    encoding (str | None): The sheet's encoding, which is guessed if not given.
    random_seed (int): The same value gives the same lexicon.
    jobs (int): How many threads to use, or 0 for all cores.
    RETURNS (Lexicon): One tag for each of those words.
    """
    sheet = None if labels is None else Path(labels)
    return bootstrap_stages(corpus, sheet, seed, encoding, random_seed, jobs)["bootstrapped"]


def bootstrap_stages(
    corpus: Corpus,
    sheet: Path | None,
    seed: Lexicon | None,
    encoding: str | None,
    random_seed: int,
    jobs: int,
) -> dict[str, Lexicon]:
    """Label the suffix classes from a sheet or seed, bootstrap, and return each stage's lexicon."""
    rows = read_sheet(sheet, encoding) if sheet else []
    if seed is None and not any(row.label for row in rows):
        raise InputError("no suffix class has a label; fill in the sheet or give a seed", sheet)
    morphology = induce_morphology(corpus, random_seed)
    labels = {(row.name, row.suffix): row.label for row in sheet_rows(morphology, seed)}
    for row in filter(lambda row: row.label, rows):
        if (row.name, row.suffix) not in labels:
            cause = f"this text has no class {row.name!r} with suffix {row.suffix!r}"
            advice = "use the text and options that made the sheet"
            raise InputError(f"{cause}; {advice}", sheet, row.line)
        labels[row.name, row.suffix] = row.label
    with using_jobs(jobs):
        return run_stages(corpus, morphology, labels, np.random.default_rng(random_seed))


def sheet_rows(morphology: Morphology, seed: Lexicon | None = None) -> list[SheetRow]:
    """Make a sheet row with examples for each class and suffix, labelled from the seed if given."""
    rows = []
    for (name, suffix), words in morphology.sub_clusters.items():
        voters = morphology.common_members[name, suffix] + words
        label = commonest_label(voters, seed, naming_features(seed)) if seed else ""
        # Spread over the commoner half: typical of the class, yet words that a person knows.
        step = max(len(words) // (2 * _EXAMPLES), 1)
        rows.append(SheetRow(name, suffix, words[::step][:_EXAMPLES], label))
    return rows


def run_stages(
    corpus: Corpus,
    morphology: Morphology,
    labels: dict[tuple[str, str], str],
    rng: np.random.Generator,
) -> dict[str, Lexicon]:
    """Return the lexicons "clustered", "purified" and "bootstrapped", one from each stage.

    `labels` gives a tag to each pair of a suffix class and a suffix.
    """
    words = [w for w in morphology.vocabulary if corpus.counts[corpus.index[w]] >= RELIABLE_COUNT]
    place, tags = {word: i for i, word in enumerate(words)}, sorted(set(labels.values()) - {""})
    clustered = np.zeros((len(words), len(tags)), dtype=bool)
    for key, members in morphology.sub_clusters.items():
        if labels.get(key):
            rows = [place[word] for word in members if word in place]
            clustered[rows, tags.index(labels[key])] = True
    _check_labels(clustered)
    features = describe(corpus, words, morphology.suffixes)
    purified = purify(features, clustered, rng)
    kept = np.flatnonzero(purified >= 0)
    grown = self_train(features, purified, rng)
    margins = np.full(clustered.shape, -np.inf)
    margins[:, : grown.max() + 1] = pairwise_margins(features, grown, rng).min(axis=2)
    final = np.where(grown >= 0, grown, margins.argmax(axis=1))
    return {
        "clustered": from_entries(Entry(words[w], tags[t]) for w, t in np.argwhere(clustered)),
        "purified": from_entries(Entry(words[w], tags[purified[w]]) for w in kept),
        "bootstrapped": _lexicon(corpus, words, tags, final, margins),
    }


def purify(
    features: sparse.csr_array, clustered: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """Return each word's tag where its suffix class and all the classifiers agree, and else -1.

    `clustered` is a mask of words by the tags that their suffix classes give them.
    """
    log.info("Purifying %s seed words", f"{clustered.any(axis=1).sum():,}")
    rows, tags = np.nonzero(clustered)
    agreed = unanimous(pairwise_margins(features[rows], tags, rng), 0) == tags
    labels = np.full(len(clustered), -1)
    labels[rows[agreed]] = tags[agreed]
    _check_labels(labels[:, None] == np.arange(clustered.shape[1]))
    return labels


def self_train(
    features: sparse.csr_array, labels: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """Label more words in rounds, as the classifiers agree on them at ever lower margins.

    Return the new labels, with -1 for a word that still has none.
    """
    labels = labels.copy()
    for threshold in _THRESHOLDS:
        for _ in range(_ROUNDS_A_THRESHOLD):
            voted = unanimous(pairwise_margins(features, labels, rng), threshold)
            added = (labels < 0) & (voted >= 0)
            labels[added] = voted[added]
            log.info("Threshold %.1f: %s words labelled", threshold, f"{(labels >= 0).sum():,}")
            if added.sum() < _LEAST_GROWTH * (labels >= 0).sum():
                break
    return labels


def _lexicon(
    corpus: Corpus, words: list[str], tags: list[str], final: np.ndarray, margins: np.ndarray
) -> Lexicon:
    """Build a lexicon that lists each word's `final` tag.

    Tags that lose narrowly are kept as scores, for choosing in context.
    """
    rows = np.array([corpus.index[word] for word in words])
    is_final = final[:, None] == np.arange(len(tags))
    shares = softmax(2 * np.where(is_final, margins.clip(min=0.01), margins.clip(max=0)), axis=1)

    def ranking(kept: np.ndarray) -> Ranking:
        places, ids = np.nonzero(kept)
        return Ranking.from_triples(len(corpus), rows[places], ids, shares[kept])

    return assemble(corpus, tags, ranking(is_final), ranking(is_final | (shares > _LEAST_SCORE)))


def _check_labels(has_tag: np.ndarray) -> None:
    """Raise an InputError if the mask of words by tags uses fewer than two tags, or too many."""
    found = int(has_tag.any(axis=0).sum())
    if found < 2:
        raise InputError(
            f"bootstrapping needs two different labels on words seen {RELIABLE_COUNT} times or "
            f"more, and has {found}; label more rows or add text"
        )
    if found > _MOST_LABELS:
        raise InputError(f"there are {found} different labels, and the limit is {_MOST_LABELS}")
