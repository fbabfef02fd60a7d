"""The method `prototypes`: the steps of Abend, Reichart and Rappoport (2010), in order."""

import logging
from collections import defaultdict
from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...corpus.counts import Corpus
from ...relations.segmentation import Segments, segment
from ...util.errors import InputError
from ...util.matrices import number_keys
from ...util.spelling import is_alphabetic, is_capitalised, is_letter, lower
from ..folding import Folded, fold
from . import landmarks
from .representation import represent

log = logging.getLogger(__name__)

KNOWN_COUNT = 5
_FREQUENT_RATE = 100 / 1_000_000
_MOST_FREQUENT = 2000
_LEAST_K_FOR_A_RARE_CLASS = 15
# Tried in turn until there are k candidates: tighter first, then looser for a sparse text.
_ALPHAS = (landmarks.ALPHA, 0.12, 0.25, 0.35, 0.45, 0.55)


class Switches(NamedTuple):
    """The parts of the method that the paper's ablations turn off or vary."""

    morphology: bool = True
    capitalisation: bool = True
    rounds: int = 5
    rare_words: str = "auto"  # "random", "apart", or by k as in the paper


def cluster_by_prototypes(
    corpus: Corpus, k: int | None, switches: Switches, random_seed: int
) -> tuple[Folded, np.ndarray]:
    """Cluster the lower-cased words by prototypes, and return those types and each one's class.

    Rare words form a class of their own or are spread at random, as `switches` says.
    """
    folded = fold(corpus, list(map(lower, corpus.words)))
    n_known = int((folded.counts >= KNOWN_COUNT).sum())
    least = 2 * max(k or 0, landmarks.LEAST_PROTOTYPES)
    if n_known < least:
        cause = f"{n_known} words occur {KNOWN_COUNT} times or more, and prototypes need {least}"
        raise InputError(f"the text is too small: {cause}. Add text or use --method refined")
    apart = n_known < folded.n_types and _rare_words_apart(k, switches.rare_words)
    has_capital = np.array(list(map(is_capitalised, corpus.words)))
    capitals = np.bincount(folded.place, corpus.counts * has_capital)
    capitalised = (2 * capitals > folded.corpus.counts)[:n_known] & switches.capitalisation
    classes = morphological_classes(
        folded.types[:n_known], capitalised, switches.morphology, random_seed
    )
    known = _cluster_known(folded, classes, None if k is None else k - apart, switches.rounds)
    n_rare = folded.n_types - n_known
    # Drawing a known word's class is drawing a class in proportion to its known words.
    drawn = np.random.default_rng(random_seed).choice(known, n_rare)
    return folded, np.concatenate([known, np.full(n_rare, known.max() + 1) if apart else drawn])


def _rare_words_apart(k: int | None, scheme: str) -> bool:
    """Return whether rare words get a class of their own under this scheme and k."""
    if scheme not in ("auto", "random", "apart"):
        raise InputError(f"rare words go `auto`, `random` or `apart`, not {scheme!r}")
    return scheme == "apart" or (scheme == "auto" and (k is None or k >= _LEAST_K_FOR_A_RARE_CLASS))


def _cluster_known(folded: Folded, classes: np.ndarray, k: int | None, rounds: int) -> np.ndarray:
    """Find k landmarks among the frequent words, and return the landmark of each word not rare.

    `classes` holds the morphological class of each of those words.
    """
    log.info("Finding landmarks")
    frequent = int((folded.counts > _FREQUENT_RATE * folded.corpus.counts.sum()).sum())
    n = min(max(frequent, 2), len(classes), _MOST_FREQUENT)
    vectors = represent(folded, len(classes))
    attempt = partial(landmarks.cluster_coordinates, vectors, classes, n, rounds=rounds)
    found, collapsed = _enough_candidates(cache(attempt), k or 2)
    k = k or found.max() + 1
    chosen = landmarks.select_landmarks(collapsed[:n], found, folded.counts[:n], k)
    log.info("Mapping %s words to %d landmarks", f"{len(classes):,}", chosen.max() + 1)
    return landmarks.map_words(collapsed, classes, chosen)


def _enough_candidates(
    attempt: Callable[[float], tuple[np.ndarray, sparse.csr_array]], k: int
) -> tuple[np.ndarray, sparse.csr_array]:
    """Try thresholds and least sizes until the frequent words form at least k candidate clusters.

    `attempt` clusters at one threshold. Return each frequent word's candidate, or -1, and that
    attempt's vectors. Raise an InputError if no setting gives k.
    """
    most = 0
    for least in range(landmarks.LEAST_PROTOTYPES, 1, -1):
        for alpha in _ALPHAS:
            clusters, collapsed = attempt(alpha)
            found = landmarks.candidates(clusters, least)
            if found.max() + 1 >= k:
                return found, collapsed
            most = max(most, found.max() + 1)
    cause = f"its frequent words form {most} landmark clusters, and {k} are needed"
    raise InputError(f"the text is too small: {cause}. Lower -k or use --method refined")


def morphological_classes(
    types: list[str], capitalised: np.ndarray, morphology: bool, random_seed: int
) -> np.ndarray:
    """Group the types by capitalisation, affix signature or symbols, and return each one's class.

    A type that has none of these is alone in its class. This is the paper's section 4.1.
    """
    keys: dict[str, object] = {}
    if morphology:
        words = list(filter(is_alphabetic, types))
        keys = dict(zip(words, signature_keys(segment(words, random_seed)), strict=True))
        keys |= {word: symbols for word in types if (symbols := _symbols(word))}
    pairs = enumerate(zip(types, capitalised.tolist(), strict=True))
    return number_keys(
        "capitalised" if capital else keys.get(word) or i for i, (word, capital) in pairs
    )


def signature_keys(analyses: list[Segments]) -> list[object]:
    """Return a key for each word: the set of affixes that its stem takes, and its own affixes.

    The key is None for a compound, a word with no affix, and a word whose stem no other word has.
    """
    affixes_of = defaultdict(set)
    for prefixes, stems, suffixes in analyses:
        affixes_of[stems].add((prefixes, suffixes))
    signatures = {stems: frozenset(affixes) for stems, affixes in affixes_of.items()}
    return [
        (signatures[stems], prefixes, suffixes)
        if len(stems) == 1 and (prefixes or suffixes) and len(signatures[stems]) > 1
        else None
        for prefixes, stems, suffixes in analyses
    ]


def _symbols(word: str) -> tuple[str, ...]:
    """Return the word's characters that are neither letters nor digits."""
    return tuple(c for c in word if not c.isalnum() and not is_letter(c))
