"""Unsupervised segmentation into prefixes, stems and suffixes, with Morfessor."""

import logging
import random
import unicodedata
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

log = logging.getLogger(__name__)

_TRAINING_WORDS = 12_000
_EPOCHS = 3
_FIRST_SPLIT_CHANCE = 0.1
_LONGEST_WORD = 40
_LONGEST_AFFIX = 4
_LEAST_STEMS_AN_AFFIX = 5


class Segments(NamedTuple):
    prefixes: tuple[str, ...]
    stems: tuple[str, ...]
    suffixes: tuple[str, ...]


def segment(words: list[str], random_seed: int = 0) -> list[Segments]:
    """Split each word into prefixes, stems and suffixes.

    `words` must run from common to rare, since the model is learnt from the first of them.
    """
    log.info("Segmenting %s words", f"{len(words):,}")
    return classify_morphs(split_morphs(words, random_seed))


def split_morphs(words: list[str], random_seed: int) -> list[list[str]]:
    """Train Morfessor on the commonest words, and split every word into morphs.

    A very long word is left whole.
    """
    import morfessor

    model = morfessor.BaselineModel()
    training = [word for word in words[:_TRAINING_WORDS] if len(word) <= _LONGEST_WORD]
    if not training:
        return [[word] for word in words]
    with _quiet_and_seeded(random_seed):
        # From whole words, the search never finds a suffix whose stems do not stand alone.
        model.load_data(((1, word) for word in training), init_rand_split=_FIRST_SPLIT_CHANCE)
        model.train_batch(max_epochs=_EPOCHS)
    known = set(training)

    def split(word: str) -> list[str]:
        morphs = model.segment(word) if word in known else model.viterbi_segment(word)[0]
        return _keep_marks_attached(morphs)

    return [split(word) if len(word) <= _LONGEST_WORD else [word] for word in words]


def classify_morphs(analyses: list[list[str]]) -> list[Segments]:
    """Sort each word's morphs into prefixes, stems and suffixes.

    Morfessor Baseline names no categories, so an affix is a short morph that recurs at a word's
    edge.
    """
    ending = Counter(morph for morphs in analyses for morph in morphs[1:])
    beginning = Counter(morph for morphs in analyses for morph in morphs[:-1])
    suffixes, prefixes = (
        {m for m, n in own.items() if len(m) <= _LONGEST_AFFIX and n >= _LEAST_STEMS_AN_AFFIX}
        for own in (ending, beginning)
    )
    return [_classify(morphs, prefixes, suffixes) for morphs in analyses]


def _classify(morphs: list[str], prefixes: set[str], suffixes: set[str]) -> Segments:
    """Take known prefixes and suffixes off a word's morphs, keeping the longest in the stem."""
    core = max(range(len(morphs)), key=lambda i: (len(morphs[i]), -i))
    start, end = 0, len(morphs)
    while start < core and morphs[start] in prefixes:
        start += 1
    while end - 1 > core and morphs[end - 1] in suffixes:
        end -= 1
    return Segments(tuple(morphs[:start]), tuple(morphs[start:end]), tuple(morphs[end:]))


def _keep_marks_attached(morphs: list[str]) -> list[str]:
    """Move combining marks from the start of a morph to the end of the one before it.

    A suffix may start with a vowel sign, but an accent or a virama belongs to its letter.
    """
    joined = morphs[:1]
    for morph in morphs[1:]:
        while morph and unicodedata.combining(morph[0]):
            joined[-1], morph = joined[-1] + morph[0], morph[1:]
        if morph:
            joined.append(morph)
    return joined


@contextmanager
def _quiet_and_seeded(random_seed: int) -> Iterator[None]:
    """Seed Python's global generator, which Morfessor uses, and hide Morfessor's progress bar.

    Both are restored when the block ends.
    """
    from morfessor import utils

    state, shown = random.getstate(), utils.show_progress_bar
    random.seed(random_seed)
    utils.show_progress_bar = False
    try:
        yield
    finally:
        random.setstate(state)
        utils.show_progress_bar = shown
