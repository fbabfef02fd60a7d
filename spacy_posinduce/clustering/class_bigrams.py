"""The compiled steps of exchange clustering.

The objective is the likelihood of a class bigram model: the sum of x log x over class bigram
counts, less twice that sum over class counts. Every compiled function lives in this one file,
because numba's cache does not notice a change to a callee elsewhere.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..corpus.counts import Corpus, regroup
from ..util.compiled import compiled

_TABLE = np.arange(4096) * np.log(np.arange(4096).clip(min=1))


class Bigrams(NamedTuple):
    """Each word's neighbours: row 2w holds those after word w, row 2w + 1 those before."""

    offsets: np.ndarray
    neighbours: np.ndarray
    counts: np.ndarray


class Classes(NamedTuple):
    """Each word's class, with the counts that the likelihood is computed from."""

    of_word: np.ndarray
    pairs: np.ndarray  # class bigram counts
    sizes: np.ndarray  # tokens in each class


class Context(NamedTuple):
    """One word's neighbours summed by class; side 0 is after the word and side 1 before."""

    counts: np.ndarray
    present: np.ndarray  # the classes with a count, by side
    lengths: np.ndarray  # how many of those there are
    totals: np.ndarray  # the word's count, and how often it follows itself


class Spelling(NamedTuple):
    """A prior over each class's spellings, counted by word and not by token."""

    features: np.ndarray  # words by feature slots
    base: np.ndarray  # each feature's pseudo-count
    strength: float  # the sum of one slot's pseudo-counts
    weights: np.ndarray  # by slot
    total_weight: float
    size_weight: float  # how strongly a class with many words attracts more
    counts: np.ndarray  # features by classes
    log_counts: np.ndarray
    members: np.ndarray  # words in each class
    log_size: np.ndarray  # the part of the prior that depends on `members` alone


def bigrams_of(corpus: Corpus) -> Bigrams:
    """Lay out the corpus's bigram counts by word, as flat arrays for the compiled functions."""
    size = len(corpus) + 1
    both = sparse.vstack([corpus.bigrams, corpus.preceding], format="csr")
    both = both[np.arange(2 * size).reshape(2, size).T.ravel()]
    return Bigrams(both.indptr.astype(np.int64), both.indices.astype(np.int32), both.data)


def classes_of(corpus: Corpus, of_word: np.ndarray, size: int) -> Classes:
    """Sum the corpus's bigram counts by the classes in `of_word`.

    `of_word` ends with the sentence boundary, which must be alone in the last of `size` classes.
    """
    pairs = regroup(corpus.bigrams, of_word, size).toarray()
    return Classes(of_word.astype(np.int32), pairs, pairs.sum(axis=1))


@compiled
def _xlogx(x: int) -> float:
    """Return x times log x, from a table if x is small."""
    return _TABLE[x] if x < len(_TABLE) else x * math.log(x)


@compiled
def _new_context(size: int) -> Context:
    """Allocate an empty Context for `size` classes."""
    counts, present = np.zeros((2, size), np.int64), np.zeros((2, size), np.int64)
    return Context(counts, present, np.zeros(2, np.int64), np.zeros(2, np.int64))


@compiled
def _gather(word: int, bigrams: Bigrams, of_word: np.ndarray, context: Context) -> None:
    """Overwrite `context` with the counts of the word's neighbours, summed by their classes."""
    offsets, neighbours, times = bigrams
    counts, present, lengths, totals = context
    for side in range(2):
        for i in range(lengths[side]):
            counts[side, present[side, i]] = 0
        length = total = repeats = 0
        for i in range(offsets[2 * word + side], offsets[2 * word + side + 1]):
            total += times[i]
            if neighbours[i] == word:
                repeats = times[i]
                continue
            other = of_word[neighbours[i]]
            if counts[side, other] == 0:
                present[side, length] = other
                length += 1
            counts[side, other] += times[i]
        lengths[side], totals[0], totals[1] = length, total, repeats


@compiled
def _shift(context: Context, target: int, sign: int, classes: Classes) -> None:
    """Add the bigrams of the word in `context` to class `target`, or with sign -1 take them out."""
    counts, present, lengths, totals = context
    pairs = classes.pairs
    for i in range(lengths[0]):
        pairs[target, present[0, i]] += sign * counts[0, present[0, i]]
    for i in range(lengths[1]):
        pairs[present[1, i], target] += sign * counts[1, present[1, i]]
    pairs[target, target] += sign * totals[1]
    classes.sizes[target] += sign * totals[0]


@compiled
def _gain(context: Context, target: int, classes: Classes) -> float:
    """Return the exact rise in likelihood from putting a word, now in no class, into `target`."""
    counts, present, lengths, totals = context
    pairs, size = classes.pairs, classes.sizes[target]
    within = counts[0, target] + counts[1, target] + totals[1]
    gain = _xlogx(pairs[target, target] + within) - _xlogx(pairs[target, target])
    for side in range(2):
        for i in range(lengths[side]):
            other = present[side, i]
            if other != target:
                old = pairs[other, target] if side else pairs[target, other]
                gain += _xlogx(old + counts[side, other]) - _xlogx(old)
    return gain - 2 * (_xlogx(size + totals[0]) - _xlogx(size))


@compiled
def _estimate_gains(context: Context, log_odds: np.ndarray, out: np.ndarray) -> None:
    """Write to `out` a rough estimate of the gain from putting the word into each class.

    It is first-order, so one loop that vectorises covers all the classes.
    """
    out[:] = 0
    for side in range(2):
        for i in range(context.lengths[side]):
            other = context.present[side, i]
            times, row = np.float32(context.counts[side, other]), log_odds[side, other]
            for target in range(len(out)):
                out[target] += times * row[target]


@compiled
def propose_moves(
    bigrams: Bigrams, shared: Classes, log_odds: np.ndarray, out: np.ndarray, span: tuple[int, int]
) -> None:
    """Write to `out` the best class for each word in the range `span`, without moving any.

    Every word is judged against the same counts, so threads can work on several spans at once.
    """
    classes = Classes(shared.of_word, shared.pairs.copy(), shared.sizes.copy())
    k = log_odds.shape[2]
    context, estimates = _new_context(len(classes.sizes)), np.zeros(k, np.float32)
    # The estimate is poor for a word that would weigh on its new class.
    heavy = classes.sizes.sum() // (100 * k)
    for word in range(*span):
        own = classes.of_word[word]
        _gather(word, bigrams, classes.of_word, context)
        _estimate_gains(context, log_odds, estimates)
        _shift(context, own, -1, classes)
        best, best_gain = own, -np.inf
        if own < k:
            best_gain, estimates[own] = _gain(context, own, classes), -np.inf
        for _ in range(min(k, 16 if context.totals[0] > heavy else 3)):
            target = np.argmax(estimates)
            estimates[target], gain = -np.inf, _gain(context, target, classes)
            if gain > best_gain + 1e-6:
                best, best_gain = target, gain
        _shift(context, own, 1, classes)
        out[word] = best


@compiled
def make_moves(
    start: int, end: int, bigrams: Bigrams, classes: Classes, k: int, proposals: np.ndarray
) -> float:
    """Move the words from `start` to `end` to their proposed classes, and return the total gain.

    A move is skipped if it no longer raises the likelihood, unless the word has no class yet.
    """
    context, total = _new_context(len(classes.sizes)), 0.0
    for word in range(start, end):
        own, target = classes.of_word[word], proposals[word]
        if own != target:
            _gather(word, bigrams, classes.of_word, context)
            _shift(context, own, -1, classes)
            gain = _gain(context, target, classes) - _gain(context, own, classes)
            if gain > 1e-6 or own >= k:
                classes.of_word[word] = target
                total += abs(gain)
            _shift(context, classes.of_word[word], 1, classes)
    return total


@compiled
def _shift_spelling(word: int, target: int, sign: int, spelling: Spelling) -> None:
    """Add the word's spelling features to class `target`, or with sign -1 take them out."""
    for feature in spelling.features[word]:
        spelling.counts[feature, target] += sign
        smoothed = spelling.counts[feature, target] + spelling.base[feature]
        spelling.log_counts[feature, target] = math.log(smoothed)
    spelling.members[target] += sign
    members = spelling.members[target]
    spelling.log_size[target] = spelling.size_weight * math.log(members + 1) - (
        spelling.total_weight * math.log(members + spelling.strength)
    )


@compiled
def sample_classes(
    bigrams: Bigrams, classes: Classes, spelling: Spelling, temperature: float, noise: np.ndarray
) -> None:
    """Resample the classes of the first `len(noise)` words in place, in one Gibbs sweep.

    `noise` holds a uniform random number for each word. No class is left empty.
    """
    k = len(spelling.members)
    context, scores = _new_context(len(classes.sizes)), np.zeros(k)
    for word in range(len(noise)):
        own = classes.of_word[word]
        if own < k and spelling.members[own] == 1:
            continue
        _gather(word, bigrams, classes.of_word, context)
        _shift(context, own, -1, classes)
        if own < k:
            _shift_spelling(word, own, -1, spelling)
        for target in range(k):
            scores[target] = _gain(context, target, classes) + spelling.log_size[target]
        for slot in range(len(spelling.weights)):
            weight, row = spelling.weights[slot], spelling.log_counts[spelling.features[word, slot]]
            for target in range(k):
                scores[target] += weight * row[target]
        target = _draw(scores, temperature, noise[word])
        classes.of_word[word] = target
        _shift(context, target, 1, classes)
        _shift_spelling(word, target, 1, spelling)


@compiled
def _draw(scores: np.ndarray, temperature: float, uniform: float) -> int:
    """Sample an index from the softmax of `scores`, or take the best at temperature 0.

    `uniform` is a random number from 0 to 1. `scores` is overwritten.
    """
    best = int(np.argmax(scores))
    if temperature == 0:
        return best
    top, total = scores[best], 0.0
    for i in range(len(scores)):
        distance = (scores[i] - top) / temperature
        total += math.exp(distance) if distance > -15 else 0.0
        scores[i] = total
    return min(int(np.searchsorted(scores, uniform * total, side="right")), len(scores) - 1)
