"""Turning lists of named features into a matrix. Kept out of `matrices`, which imports numba."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import count
from typing import TypeVar

import numpy as np
from scipy import sparse

T = TypeVar("T")


def count_items(rows: Iterable[list[T]]) -> tuple[list[T], sparse.csr_array]:
    """Return the distinct items in the order met, and a matrix of their counts, rows by items."""
    column: defaultdict[T, int] = defaultdict(count().__next__)
    columns: list[int] = []
    offsets = [0]
    for row in rows:
        columns += map(column.__getitem__, row)
        offsets.append(len(columns))
    # scikit-learn's liblinear takes only 32-bit indices.
    cells = np.ones(len(columns)), np.array(columns, np.int32), np.array(offsets, np.int32)
    return list(column), sparse.csr_array(cells, shape=(len(offsets) - 1, len(column)))
