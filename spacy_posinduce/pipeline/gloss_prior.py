"""What a word's morphemes and glosses say of its tag and features, for the tagger to mix in."""

from collections.abc import Mapping, Sequence

import numpy as np
from scipy import sparse
from spacy.tokens import Doc

from ..formats import notation
from ..formats.annotated.glossed import UNKNOWN, Analysis, is_lexical
from ..lexicon.lexicon import attribute_matrix
from ..tokens.glosses import analyses_of

Weights = Mapping[str, Mapping[str, float]]  # for each clue, its weight for each attribute

# A label loses so much of its logit for each attribute that the glosses surely speak against.
_STRENGTH = 3.0
_PENALTY, _LEAST_WEIGHT = 0.5, 0.02


def clues_of(analysis: Analysis) -> list[str]:
    """Name what an analysis shows: its shape, and each gloss alone and with its morpheme."""
    if not analysis.glosses:
        return []
    shape = " ".join("stem" if is_lexical(gloss) else gloss for gloss in analysis.glosses)
    units = (f"{morpheme} {gloss}" for morpheme, gloss in zip(*analysis, strict=False))
    return ["any", f"shape {shape}", *analysis.glosses, *units]


def fit_weights(words: Sequence[tuple[Analysis, str]]) -> Weights:
    """Learn by ridge regression which attributes go with each clue, from analyses with readings.

    Each word also counts with its stem unknown, as the stems of new words often are.
    """
    from sklearn.feature_extraction import DictVectorizer
    from sklearn.linear_model import Ridge

    distinct = list(dict.fromkeys(words))
    pairs = [*distinct, *((_without_stems(analysis), reading) for analysis, reading in distinct)]
    attributes = sorted({name for _, reading in distinct for name in notation.parse(reading)})
    vectorizer = DictVectorizer()
    clues = vectorizer.fit_transform(dict.fromkeys(clues_of(analysis), 1) for analysis, _ in pairs)
    targets = attribute_matrix([reading for _, reading in pairs], attributes).astype(float)
    fitted = Ridge(_PENALTY, fit_intercept=False, solver="sparse_cg").fit(clues, targets)
    rows = fitted.coef_.reshape(len(attributes), -1).T.round(2).tolist()
    weights = (
        {a: w for a, w in zip(attributes, row, strict=True) if abs(w) >= _LEAST_WEIGHT}
        for row in rows
    )
    return dict(zip(vectorizer.feature_names_, weights, strict=True))


class GlossPrior:
    """Gives each glossed token a term for each of a tagger's labels."""

    def __init__(self, weights: Weights, labels: Sequence[str], attributes: list[str]) -> None:
        self._rows = {clue: i for i, clue in enumerate(weights)}
        self._weights = np.zeros((len(weights), len(attributes)), np.float32)
        columns = {name: i for i, name in enumerate(attributes)}
        for row, own in zip(self._weights, weights.values(), strict=True):
            for name in own.keys() & columns.keys():
                row[columns[name]] = own[name]
        self._labels = attribute_matrix(list(labels), attributes).astype(np.float32)

    def clues(self, docs: list[Doc]) -> sparse.csr_array:
        """Return the Docs' tokens by the clues that they have."""
        analyses = (a for doc in docs for a in analyses_of(doc) or [Analysis()] * len(doc))
        rows = [
            [self._rows[c] for c in dict.fromkeys(clues_of(a)) if c in self._rows] for a in analyses
        ]
        cells = np.array([row for own in rows for row in own], int)
        offsets = np.cumsum([0, *map(len, rows)])
        return sparse.csr_array(
            (np.ones(len(cells), np.float32), cells, offsets), (len(rows), len(self._rows))
        )

    def terms(self, clues: sparse.csr_array) -> np.ndarray:
        """Return tokens by labels: minus the distance from the attributes that clues predict."""
        expected = (clues @ self._weights).clip(0, 1)
        nearness = 2 * expected @ self._labels.T - self._labels.sum(axis=1)
        has_clues = np.diff(clues.indptr)[:, None] > 0
        return np.float32(_STRENGTH) * nearness * has_clues


def _without_stems(analysis: Analysis) -> Analysis:
    return Analysis(
        (), tuple(UNKNOWN if is_lexical(gloss) else gloss for gloss in analysis.glosses)
    )
