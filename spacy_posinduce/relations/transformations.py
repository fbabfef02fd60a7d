"""Prefix and suffix transformations, after Soricut and Och (2015)."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..corpus.counts import Corpus
from ..util.matrices import incidence, number_keys, unit_vectors
from ..util.spelling import is_alphabetic, lower

LONGEST_AFFIX = 6
SHORTEST_STEM = 3
_RULES = {"suffix": 800, "prefix": 100}
_LEARNT_FROM = 60_000
_CANDIDATE_AFFIXES = 2000
_LEAST_SUPPORT = 3
_RELIABLE_COUNT = 10
_LEAST_CHECKED_PAIRS = 10


class Transformations(NamedTuple):
    """Directed edges: rule `rules[i]` turns word `words[i]` into word `relatives[i]`."""

    names: list[str]  # such as suffix:ed:ing
    words: np.ndarray
    relatives: np.ndarray
    rules: np.ndarray

    def by_word(self, n_words: int) -> sparse.csr_array:
        """Return a matrix of words by the rules that they take."""
        return incidence(self.words, self.rules, (n_words, len(self.names)))


Pairs = tuple[np.ndarray, np.ndarray]


def induce_transformations(corpus: Corpus, vectors: np.ndarray | None) -> Transformations:
    """Find the prefix and suffix rules that link the corpus's words, such as -ed to -ing.

    With `vectors`, pairs that disagree with the rest of their rule are dropped. Rules hold between
    lower-cased forms, each of which is represented by its commonest spelling.
    """
    lowered = list(map(lower, corpus.words))
    form_of_word = number_keys(lowered)
    spelling = np.unique(form_of_word, return_index=True)[1]
    forms = [lowered[i] for i in spelling.tolist()]
    names: list[str] = []
    edges = [np.zeros((3, 0), dtype=np.int64)]
    for kind, old, new, (first, second) in _candidate_rules(forms):
        if vectors is not None:
            agrees = check_offsets(spelling[first], spelling[second], vectors, corpus.counts)
            first, second = first[agrees], second[agrees]
        for a, b, start, end in [(old, new, first, second), (new, old, second, first)]:
            edges.append(np.stack([start, end, np.full(len(start), len(names))]))
            names.append(f"{kind}:{a}:{b}")
    start, end, rules = np.concatenate(edges, axis=1)
    # Every spelling of a form has that form's edges.
    by_form = incidence(start, np.arange(len(start)), (len(forms), len(start)))
    leaving = by_form[form_of_word].tocoo()
    return Transformations(names, leaving.row, spelling[end[leaving.col]], rules[leaving.col])


def check_offsets(
    first: np.ndarray, second: np.ndarray, vectors: np.ndarray, counts: np.ndarray
) -> np.ndarray:
    """Return a mask of the word pairs whose vector offset points the same way as the others'.

    `first` and `second` are the rows of one rule's pairs. A pair too rare to have good vectors
    passes unchecked.
    """
    agrees = np.ones(len(first), dtype=bool)
    checked = np.minimum(counts[first], counts[second]) >= _RELIABLE_COUNT
    if checked.sum() >= _LEAST_CHECKED_PAIRS:
        offsets = unit_vectors(vectors[second[checked]] - vectors[first[checked]])
        agrees[checked] = (offsets * (offsets.sum(axis=0) - offsets)).sum(axis=1) > 0
    return agrees


def propose_rules(forms: list[str], most: int) -> list[tuple[str, str]]:
    """Return up to `most` pairs of suffixes, ranked by how many stems take both."""
    usable = [form for form in forms[:_LEARNT_FROM] if is_alphabetic(form)]
    frequency = Counter(form[cut:] for form in usable for cut in _cuts(form))
    affixes = [affix for affix, _ in frequency.most_common(_CANDIDATE_AFFIXES)]
    takes = (_stem_table(usable, affixes) > 0).astype(np.float32)
    support = sparse.triu(takes.T @ takes, k=1).tocoo()
    order = np.lexsort((support.col, support.row, -support.data))
    order = order[support.data[order] >= _LEAST_SUPPORT]
    pairs = ((affixes[support.row[i]], affixes[support.col[i]]) for i in order)
    # Suffixes with the same first letter only repeat a shorter rule.
    return [(old, new) for old, new in pairs if old[:1] != new[:1]][:most]


def _candidate_rules(forms: list[str]) -> Iterator[tuple[str, str, str, Pairs]]:
    """Yield each rule's kind, its old and new affix, and the indices of the forms that it pairs.

    Prefix rules are found as suffix rules of the reversed forms.
    """
    for kind, step in (("suffix", 1), ("prefix", -1)):
        turned = [form[::step] for form in forms]
        rules = propose_rules(turned, _RULES[kind])
        affixes = list(dict.fromkeys(affix for rule in rules for affix in rule))
        table = _stem_table(turned, affixes).tocsc()
        table.sort_indices()
        spans = {affix: slice(*table.indptr[i : i + 2]) for i, affix in enumerate(affixes)}
        for old, new in rules:
            stems, words = table.indices, table.data
            _, a, b = np.intersect1d(stems[spans[old]], stems[spans[new]], True, True)
            pairs = words[spans[old]][a] - 1, words[spans[new]][b] - 1
            yield kind, old[::step], new[::step], pairs


def _cuts(form: str) -> range:
    """Return the positions at which a form may be cut into a stem and a suffix, perhaps empty."""
    return range(max(SHORTEST_STEM, len(form) - LONGEST_AFFIX), len(form) + 1)


def _stem_table(forms: list[str], affixes: list[str]) -> sparse.csr_array:
    """Build a matrix of stems by suffixes that holds the index, plus one, of the form they make."""
    column = {affix: i for i, affix in enumerate(affixes)}
    stems: dict[str, int] = {}
    cells: list[int] = []
    for place, form in enumerate(forms, 1):
        for cut in _cuts(form):
            if (affix := column.get(form[cut:])) is not None:
                cells += (stems.setdefault(form[:cut], len(stems)), affix, place)
    rows, columns, places = np.array(cells, dtype=np.int32).reshape(-1, 3).T
    return sparse.csr_array((places, (rows, columns)), shape=(len(stems), len(affixes)))
