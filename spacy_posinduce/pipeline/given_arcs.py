"""Making the best tree keep the arcs and relations that a person gave."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from spacy.attrs import DEP, HEAD
from spacy.tokens import Doc

from ..formats.tags.relations import universal
from ..tokens.annotated import NO_RELATION, ROOT, UNSPECIFIED
from ..tokens.words import texts_of

UNKNOWN, NOT_ROOT = -1, -2
_CERTAIN = 100  # so many more logits leave another head no chance


class Given(NamedTuple):
    """The heads and relations that some Docs already have, with a value for each token."""

    heads: np.ndarray  # a token's place; the root's own; UNKNOWN; or NOT_ROOT
    relations: np.ndarray  # hashes, or 0


def given_arcs(docs: list[Doc]) -> Given:
    """Read the heads and relations that the Docs' tokens already have.

    A token that is its own head and not the root has only its relation given.
    """
    offsets, keys = np.concatenate([doc.to_array([HEAD, DEP]).reshape(-1, 2) for doc in docs]).T
    root, lower_root, none = (
        np.uint64(docs[0].vocab.strings[n]) for n in (ROOT, "root", NO_RELATION)
    )
    heads = np.arange(len(keys)) + offsets.astype(np.int64)
    heads[(offsets == 0) & (keys != root) & (keys != lower_root)] = NOT_ROOT
    heads[(offsets == 0) & (keys == 0)] = UNKNOWN
    return Given(heads, np.where(keys == none, np.uint64(0), keys))


def given_labels(relations: np.ndarray, docs: list[Doc], labels: Sequence[str]) -> np.ndarray:
    """Return each given relation's place among the labels, or -1 where none is given.

    A relation that is no label counts as one of the same universal relation, or else as `dep`.
    """
    places = {universal(label): i for i, label in enumerate(labels)}
    places |= {label: i for i, label in enumerate(labels)}
    keys, key_of = np.unique(relations, return_inverse=True)
    names = texts_of(keys.tolist(), docs)
    found = [
        places.get(n, places.get(universal(n), places[UNSPECIFIED])) if n else -1 for n in names
    ]
    return np.array(found)[key_of]


def constrain(arcs: np.ndarray, given: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """Lower the scores of arcs that contradict the given heads, so the best tree avoids them.

    `arcs` is dependents by heads among the tokens at `rows`, with roots on the diagonal. A barred
    arc loses more than all the others can gain, so no tree has one unless every tree must.
    """
    heads = given[rows]
    is_inside = np.isin(heads, rows)
    is_barred = is_inside[:, None] & (heads[:, None] != rows)
    np.fill_diagonal(is_barred, is_barred.diagonal() | (heads == NOT_ROOT))
    arcs = arcs.astype(np.float64)
    return arcs - is_barred * (_CERTAIN + len(arcs) * (arcs.max() - arcs.min()))
