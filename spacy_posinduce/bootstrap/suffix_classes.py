"""Dasgupta and Ng's morphological clusters: sets of suffixes that the same stems take."""

from collections import Counter
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import connected_components

from ..corpus.counts import Corpus
from ..relations.segmentation import segment
from ..util.errors import InputError
from ..util.spelling import is_alphabetic, lower

RELIABLE_COUNT = 5
COMMON_WORDS = 500
_SUFFIXES = 30
_LINK = 0.4
_SHORTEST_STEM = 3
_LEAST_STEMS = 3
_LEAST_VOCABULARY = 200
_MOST_SEGMENTED = 30_000


class Keys(NamedTuple):
    """A suffix class: the suffixes that imply each other, and others that all of those imply."""

    primary: list[int]
    secondary: list[int]


class Morphology(NamedTuple):
    """A text's open-class words and commonest suffixes, and the words of each suffix class."""

    vocabulary: list[str]
    suffixes: list[str]
    sub_clusters: dict[tuple[str, str], list[str]]  # words by class and suffix, commonest first
    common_members: dict[tuple[str, str], list[str]]  # those too common to be in the vocabulary


def open_class_vocabulary(corpus: Corpus, skipped: int = COMMON_WORDS) -> list[str]:
    """Return the lower-case alphabetic words that come after the `skipped` commonest."""
    return [word for word in corpus.words[skipped:] if is_alphabetic(word) and word == lower(word)]


def induce_morphology(corpus: Corpus, random_seed: int = 0) -> Morphology:
    """Segment the words, group their suffixes into classes, and list each class's words."""
    vocabulary = open_class_vocabulary(corpus)
    if len(vocabulary) < _LEAST_VOCABULARY:
        raise InputError(
            f"the text is too small: it has {len(vocabulary)} lower-case words beyond its "
            f"{COMMON_WORDS} commonest, and suffix classes need {_LEAST_VOCABULARY}"
        )
    # The commonest words are not to be labelled, but they complete other words' paradigms.
    segmented = open_class_vocabulary(corpus, skipped=0)[:_MOST_SEGMENTED]
    stems, suffixes = _stems_and_suffixes(segmented, corpus, random_seed)
    takes = np.array([[stem + x in corpus.index for x in suffixes] for stem in stems], dtype=bool)
    sub_clusters, common_members = {}, {}
    listed, common = set(vocabulary), set(corpus.words[:COMMON_WORDS])
    for keys in cluster_suffixes(takes) if stems else []:
        members = [stems[i] for i in np.flatnonzero(stems_of(keys, takes))]
        name = "/".join(suffixes[i] for i in keys.primary)
        for suffix in ["", *(suffixes[i] for i in keys.primary + keys.secondary)]:
            words = listed.intersection(stem + suffix for stem in members)
            if len(words) >= _LEAST_STEMS:
                sub_clusters[name, suffix] = sorted(words, key=corpus.index.__getitem__)
                common_members[name, suffix] = sorted(common & {s + suffix for s in members})
    if not sub_clusters:
        cause = f"no {_LEAST_STEMS} stems share a set of suffixes"
        raise InputError(f"the text is too small, or the language has few suffixes: {cause}")
    return Morphology(vocabulary, suffixes, sub_clusters, common_members)


def cluster_suffixes(takes: np.ndarray) -> list[Keys]:
    """Group the suffixes that the same stems take. `takes` is a mask of stems by suffixes.

    Suffix x links to y when over 40% of x's stems also take y. A class's primary suffixes all reach
    each other by links, and its secondary ones are those that all the primary ones link to.
    """
    both = takes.T.astype(np.float32) @ takes.astype(np.float32)
    links = both > _LINK * both.diagonal()[:, None]
    labels = connected_components(links, connection="strong")[1]
    clusters = []
    for label in dict.fromkeys(labels.tolist()):
        primary = labels == label
        secondary = links[primary].all(axis=0) & ~primary
        clusters.append(Keys(np.flatnonzero(primary).tolist(), np.flatnonzero(secondary).tolist()))
    elsewhere = {suffix for keys in clusters for suffix in keys.secondary}
    return [
        k for k in clusters if k.secondary or len(k.primary) > 1 or k.primary[0] not in elsewhere
    ]


def stems_of(keys: Keys, takes: np.ndarray) -> np.ndarray:
    """Return a mask of the stems that belong to a suffix class.

    A stem must take all the primary suffixes, and at least half of the secondary ones.
    """
    return takes[:, keys.primary].all(axis=1) & (
        2 * takes[:, keys.secondary].sum(axis=1) >= len(keys.secondary)
    )


def _stems_and_suffixes(
    words: list[str], corpus: Corpus, random_seed: int
) -> tuple[list[str], list[str]]:
    """Cut each word before its last suffix, and return the stems and the commonest suffixes."""
    cuts = [
        (word[: -len(parts.suffixes[-1])], parts.suffixes[-1])
        for word, parts in zip(words, segment(words, random_seed), strict=True)
        if parts.suffixes and len(word) - len(parts.suffixes[-1]) >= _SHORTEST_STEM
    ]
    # A stem that no other word confirms is more likely the segmenter's error.
    uses = Counter(stem for stem, _ in cuts)
    cuts = [(stem, suffix) for stem, suffix in cuts if uses[stem] > 1 or stem in corpus.index]
    suffixes = [suffix for suffix, _ in Counter(x for _, x in cuts).most_common(_SUFFIXES)]
    return list(dict.fromkeys(stem for stem, suffix in cuts if suffix in suffixes)), suffixes
