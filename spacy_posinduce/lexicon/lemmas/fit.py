"""Learning to rank the edits that give a word's lemma."""

from collections import defaultdict
from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import minimize

from ...formats.notation import word_class
from ...util.items import count_items
from ...util.spelling import lower
from .edits import Edit, Rule, find_rule
from .features import Template, features_of
from .model import Lemmas
from .ranker import Edits, Ranker

_MOST_EXAMPLES = 15_000
# Edits at the start, and ones that only add letters, fit very many words, so each needs support.
_LEAST_LEMMAS = 2
_L2 = 0.1
_ITERATIONS = 40
_LEAST_WEIGHT = 0.01


class Instance(NamedTuple):
    word: str
    reading: str
    lemma: str
    rule: Rule


def fit_lemmas(given: dict[tuple[str, str], str]) -> Lemmas:
    sample = list(given.items())[:: 1 + len(given) // _MOST_EXAMPLES]
    instances = [
        Instance(word, reading, lemma, rule)
        for (word, reading), lemma in sample
        if (rule := find_rule(word, lemma))
    ]
    ranker = Ranker(
        _collect_edits(
            ((instance, instance.rule.start) for instance in instances), always_need_support=True
        ),
        _collect_edits(
            ((instance, instance.rule.end) for instance in instances), always_need_support=False
        ),
    )
    forms = defaultdict(set)
    for (word, reading), lemma in given.items():
        forms[lemma, word_class(reading)].add(lower(word))
    ranker.weights = _fit_weights(ranker, instances, dict(forms))
    return Lemmas(given, ranker)


def _collect_edits(found: Iterable[tuple[Instance, Edit]], always_need_support: bool) -> Edits:
    lemmas, edits = defaultdict(set), defaultdict(list)
    for instance, edit in found:
        lemmas[word_class(instance.reading), edit].add(instance.lemma)
    for (pos, edit), support in lemmas.items():
        needs_support = always_need_support or not edit.old
        if any(edit) and (len(support) >= _LEAST_LEMMAS or not needs_support):
            edits[pos, edit.old].append(edit.new)
    return dict(edits)


def _fit_weights(
    ranker: Ranker, instances: list[Instance], forms: dict[tuple[str, str], set[str]]
) -> dict[str, float]:
    shown: list[list[Template]] = []
    right, sizes = [], []
    for word, reading, lemma, _ in instances:
        is_known = partial(_is_another_words_lemma, forms, lower(word), word_class(reading))
        candidates = list(ranker.candidates(word, reading, is_known))
        is_right = [candidate == lemma for candidate, _ in candidates]
        if any(is_right) and len(candidates) > 1:
            shown += (templates for _, templates in candidates)
            right += is_right
            sizes.append(len(candidates))
    if not sizes:
        return {}
    templates, by_template = count_items(shown)
    names, by_feature = count_items(map(features_of, templates))
    matrix = by_template @ by_feature
    weights = _fit_softmax(matrix, np.array(right), np.array(sizes)).astype(np.float32).tolist()
    return {name: w for name, w in zip(names, weights, strict=True) if abs(w) >= _LEAST_WEIGHT}


def _is_another_words_lemma(
    forms: dict[tuple[str, str], set[str]], word: str, pos: str, lemma: str
) -> bool:
    """A word may not vouch for its own lemma, since a new word will not have done so."""
    others = forms.get((lemma, pos), ())
    return any(other != word for other in others)


def _fit_softmax(matrix: sparse.csr_array, right: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """`matrix` is candidates by features. Each word's `sizes[i]` candidates stand together."""
    starts = np.cumsum(sizes) - sizes

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        scores = matrix @ weights
        odds = np.exp(scores - np.repeat(np.maximum.reduceat(scores, starts), sizes)) + 1e-30
        total, good = np.add.reduceat(odds, starts), np.add.reduceat(odds * right, starts)
        d_scores = odds / np.repeat(total, sizes) - odds * right / np.repeat(good, sizes)
        penalty = _L2 * weights @ weights / 2
        return np.log(total / good).sum() + penalty, matrix.T @ d_scores + _L2 * weights

    start, options = np.zeros(matrix.shape[1]), {"maxiter": _ITERATIONS}
    return minimize(loss, start, jac=True, method="L-BFGS-B", options=options).x
