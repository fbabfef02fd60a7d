"""Scoring word classes against a treebank's tags, token by token."""

from collections.abc import Mapping, Sequence

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.stats import entropy
from sklearn.metrics.cluster import contingency_matrix, mutual_info_score, v_measure_score

from ..formats import notation
from ..formats.annotated.conllu import Token
from ..lexicon.lexicon import Lexicon
from ..util.errors import InputError
from .lexicons import percent


def word_classes(lexicon: Lexicon) -> dict[str, str]:
    """Map each word to the numbered class of its best reading, or else to that whole reading."""
    best = ((word, lexicon.readings(word)[0].attributes) for word in lexicon)
    return {word: next(iter(notation.values(text, notation.CLASS)), text) for word, text in best}


def score_clusters(
    classes: Mapping[str, str], tokens: Sequence[Token], column: str
) -> dict[str, dict]:
    """Score word classes against the tokens' tags in `column`, with and without punctuation.

    The words with no class form one more class. Under "map" is the table of tags by classes.
    """
    words = [token for token in tokens if token.upos != "PUNCT"]
    if not any(getattr(token, column) for token in words):
        raise InputError(f"the gold files have no {column} tags")

    def columns(chosen: Sequence[Token]) -> tuple[list[str], list[str]]:
        return [getattr(t, column) for t in chosen], [classes.get(t.form, "") for t in chosen]

    gold, found = columns(words)
    table = contingency_matrix(gold, found).tolist()
    return {
        "without_punctuation": compare_taggings(gold, found),
        "with_punctuation": compare_taggings(*columns(tokens)),
        "map": {"tags": sorted(set(gold)), "classes": sorted(set(found)), "tokens": table},
    }


def compare_taggings(gold: list[str], found: list[str]) -> dict[str, float]:
    """Return many-to-1, 1-to-1, V-measure and NVI for two labellings of the same tokens."""
    table = contingency_matrix(gold, found)
    of_gold, of_found = entropy(table.sum(axis=1)), entropy(table.sum(axis=0))
    variation = of_gold + of_found - 2 * mutual_info_score(None, None, contingency=table)
    return {
        "clusters": table.shape[1],
        "many_to_1": percent(table.max(axis=0).sum(), len(gold)),
        "one_to_1": percent(table[linear_sum_assignment(table, maximize=True)].sum(), len(gold)),
        "v": round(100 * float(v_measure_score(gold, found)), 4),
        # Reichart and Rappoport (2009): lower is better, and one single class scores 1.
        "nvi": round(float(np.divide(variation, of_gold) if of_gold else of_found), 3),
    }
