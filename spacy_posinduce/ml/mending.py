"""Changing a tree, a word at a time, until it keeps UD's rules.

Each change is the one that loses the least score for each fault that it removes. So a fault may be
mended at either of its two words, by a new head, a new relation or both.
"""

from typing import Any, NamedTuple

import numpy as np

from ..util.compiled import compiled
from .ud_rules import Rules


class Choices(NamedTuple):
    """What each word of one sentence may be given. The scores are logs of chances."""

    arcs: np.ndarray  # dependents by heads
    scores: np.ndarray  # words by labels, each with the best tag for it; minus infinity if barred
    tags: np.ndarray  # words by labels: that tag
    may_move: np.ndarray  # whether each word may take another head


@compiled
def best_by_group(logits: np.ndarray, groups: np.ndarray, n: int) -> tuple[np.ndarray, np.ndarray]:
    """Return each row's highest logit in each of n groups of columns, and the columns of those."""
    best = np.full((len(logits), n), -np.inf, np.float32)
    columns = np.zeros(best.shape, np.int64)
    for row in range(len(logits)):
        for column, group in enumerate(groups):
            if logits[row, column] > best[row, group]:
                best[row, group], columns[row, group] = logits[row, column], column
    return best, columns


@compiled
def choose_tags(tags: np.ndarray, fit: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Find the best tag for each word under each label, and return their scores and those tags.

    `tags` is words by tags, and `fit` is tags by labels.
    """
    scores = np.full((len(tags), fit.shape[1]), -np.inf, np.float32)
    best = np.zeros(scores.shape, np.int64)
    for word in range(len(tags)):
        for tag in range(len(fit)):
            for label in range(fit.shape[1]):
                score = tags[word, tag] + fit[tag, label]
                if score > scores[word, label]:
                    scores[word, label], best[word, label] = score, tag
    return scores, best


@compiled
def mend(heads: np.ndarray, labels: np.ndarray, choices: Choices, rules: Rules) -> None:
    """Change one sentence's heads and labels, in place, until no change removes a fault.

    The root is its own head. It ends, since each change leaves fewer faults than there were.
    """
    # Crossings come last: they can always be mended, and would stand in the way of the others.
    for crossings in (False, True):
        is_changed = True
        while is_changed:
            is_changed = False
            for word in range(len(heads)):
                faults = _faults(word, heads, labels, choices.tags, rules, crossings)
                for other in range(word + 1):
                    pair = (word, other)
                    if faults[other] and _mend_pair(pair, heads, labels, choices, rules, crossings):
                        is_changed = True
                        faults = _faults(word, heads, labels, choices.tags, rules, crossings)


@compiled
def _mend_pair(
    pair: tuple[int, int],
    heads: np.ndarray,
    labels: np.ndarray,
    choices: Choices,
    rules: Rules,
    crossings: bool,
) -> Any:
    """Make the cheapest change to either word that removes faults; return whether there is one."""
    least, change = np.inf, (-1, 0, 0)
    for word in pair:
        old_head, old_label = heads[word], labels[word]
        faults = _faults(word, heads, labels, choices.tags, rules, crossings).sum()
        score = choices.arcs[word, old_head] + choices.scores[word, old_label]
        for head in np.argsort(-choices.arcs[word], kind="mergesort"):
            if head != old_head and (not choices.may_move[word] or _is_below(head, word, heads)):
                continue
            for label in range(choices.scores.shape[1]):
                loss = score - choices.arcs[word, head] - choices.scores[word, label]
                if min(loss, loss / faults) < least:
                    heads[word], labels[word] = head, label
                    left = _faults(word, heads, labels, choices.tags, rules, crossings)
                    removed = faults - left.sum()
                    if removed > 0 and loss / removed < least:
                        least, change = loss / removed, (word, head, label)
        heads[word], labels[word] = old_head, old_label
    if change[0] >= 0:
        heads[change[0]], labels[change[0]] = change[1], change[2]
    return change[0] >= 0


@compiled
def _faults(
    word: int,
    heads: np.ndarray,
    labels: np.ndarray,
    tags: np.ndarray,
    rules: Rules,
    crossings: bool,
) -> np.ndarray:
    """Mark the words with which this one breaks a rule, and itself if it breaks one alone.

    One call covers all the words, since handing the tables to a function takes longer than a test.
    """
    takes, kind, is_uncrossed = rules.takes, rules.kind, rules.is_uncrossed
    head, label = heads[word], labels[word]
    found = np.zeros(len(heads), np.bool_)
    for other in range(len(heads)):
        its_head, its_label = heads[other], labels[other]
        if other == word:
            found[other] = rules.is_rightward[label] and head > word
        elif head == other:
            found[other] = not takes[tags[other, its_label], its_label, label]
        elif its_head == word:
            found[other] = not takes[tags[word, label], label, its_label]
        elif head == its_head:
            found[other] = kind[label] > 0 and kind[label] == kind[its_label]
        elif crossings and (is_uncrossed[label] or is_uncrossed[its_label]):
            found[other] = _cross(word, head, other, its_head)
    return found


@compiled
def _cross(a: int, head_a: int, b: int, head_b: int) -> Any:
    """Return whether the arcs to two words cross. The root's comes from before the first word."""
    head_a, head_b = (-1 if head_a == a else head_a), (-1 if head_b == b else head_b)
    start, end = min(a, head_a), max(a, head_a)
    return (start < b < end) != (start < head_b < end)


@compiled
def _is_below(word: int, top: int, heads: np.ndarray) -> Any:
    """Return whether `top` is the word or one of its ancestors."""
    while word != top and heads[word] != word:
        word = heads[word]
    return word == top
