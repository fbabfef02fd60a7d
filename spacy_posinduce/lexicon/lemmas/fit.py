"""Learning to rank the edits that give a word's lemma."""

from collections import defaultdict
from functools import partial

import numpy as np
from scipy import sparse
from scipy.optimize import minimize

from ...formats.notation import word_class
from ...util.matrices import count_items
from ...util.spelling import lower
from .features import Rule, Template, features_of, find_rule
from .model import Lemmas
from .ranker import Edits, Ranker

_MOST_EXAMPLES = 15_000
# Edits at the start, and ones that only add letters, fit very many words, so each must be
# seen with this many lemmas.
_LEAST_LEMMAS = 2
_L2 = 0.1
_ITERATIONS = 40
_LEAST_WEIGHT = 0.01


Instance = tuple[str, str, str, Rule]  # a word, its reading, its lemma, and the edits that give it


def fit_lemmas(given: dict[tuple[str, str], str]) -> Lemmas:
    """Learn to guess new words' lemmas from the `given` ones, keyed by word and reading."""
    sample = list(given.items())[:: 1 + len(given) // _MOST_EXAMPLES]
    instances = [
        (word, reading, lemma, rule)
        for (word, reading), lemma in sample
        if (rule := find_rule(word, lemma))
    ]
    ranker = Ranker(_collect_edits(instances, at_end=False), _collect_edits(instances, at_end=True))
    forms = defaultdict(set)
    for (word, reading), lemma in given.items():
        forms[lemma, word_class(reading)].add(lower(word))
    ranker.weights = _fit_weights(ranker, instances, dict(forms))
    return Lemmas(given, ranker)


def _collect_edits(instances: list[Instance], at_end: bool) -> Edits:
    """Gather the edits seen at one end of the words, leaving out general ones that are rare."""
    lemmas, edits = defaultdict(set), defaultdict(list)
    for _, reading, lemma, (start, end) in instances:
        lemmas[word_class(reading), end if at_end else start].add(lemma)
    for (pos, edit), support in lemmas.items():
        if any(edit) and (len(support) >= _LEAST_LEMMAS or (at_end and edit.old)):
            edits[pos, edit.old].append(edit.new)
    return dict(edits)


def _fit_weights(
    ranker: Ranker, instances: list[Instance], forms: dict[tuple[str, str], set[str]]
) -> dict[str, float]:
    """Fit feature weights that rank each instance's lemma first among the ranker's candidates.

    `forms` has the lower-cased words of each (lemma, part of speech).
    """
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
    """Return whether some word other than `word` has this lemma and part of speech.

    In training, a word's own entry must not make its lemma known, since a new word has no entry.
    """
    return any(other != word for other in forms.get((lemma, pos), ()))


def _fit_softmax(matrix: sparse.csr_array, right: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """Fit the weights of a softmax over each word's candidates, to favour those marked `right`.

    `matrix` is candidates by features. Word i has the next `sizes[i]` rows.
    """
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
