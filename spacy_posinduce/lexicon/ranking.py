"""Ranked readings for many words, in flat arrays so that a million load at once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..files.native import Parts, require

# One row, as (id, weight) pairs.
Ranked = Sequence[tuple[int, float]]


@dataclass(frozen=True)
class Ranking:
    """Rows of (id, weight) pairs, usually a word's readings and their confidences.

    Row i holds the cells `offsets[i]:offsets[i + 1]` of `ids` and `weights`, the heaviest first.
    """

    offsets: np.ndarray
    ids: np.ndarray
    weights: np.ndarray

    @classmethod
    def from_triples(
        cls, n_rows: int, rows: np.ndarray, ids: np.ndarray, weights: np.ndarray
    ) -> "Ranking":
        """Make a Ranking from each cell's row, id and weight, sorting each row by weight."""
        weights = np.asarray(weights, dtype=np.float32)
        order = np.lexsort((-weights, rows))
        offsets = np.concatenate([[0], np.cumsum(np.bincount(rows, minlength=n_rows))])
        return cls(offsets.astype(np.int64), np.asarray(ids, np.int32)[order], weights[order])

    @classmethod
    def from_padded(cls, ids: np.ndarray, weights: np.ndarray, keep: np.ndarray) -> "Ranking":
        """Make a Ranking from 2-D arrays of ids and weights, taking the cells in mask `keep`."""
        return cls.from_triples(len(ids), np.nonzero(keep)[0], ids[keep], weights[keep])

    @classmethod
    def from_rows(cls, rows: Sequence[Ranked]) -> "Ranking":
        """Make a Ranking from lists of (id, weight) pairs, keeping their order."""
        cells = np.array([pair for row in rows for pair in row], dtype=float).reshape(-1, 2)
        offsets = np.cumsum([0, *map(len, rows)], dtype=np.int64)
        return cls(offsets, cells[:, 0].astype(np.int32), cells[:, 1].astype(np.float32))

    @classmethod
    def from_parts(cls, parts: Parts, name: str, n_rows: int, n_ids: int) -> "Ranking":
        """Read the Ranking stored under `name`, and check that it has `n_rows` and ids in range."""
        offsets, ids, weights = (parts[f"{name}.{key}"] for key in ("offsets", "ids", "weights"))
        require(offsets.dtype.kind == ids.dtype.kind == "i" and weights.dtype.kind == "f", name)
        require(
            offsets.shape == (n_rows + 1,) and ids.shape == weights.shape == (offsets[-1],), name
        )
        require(offsets[0] == 0 and (np.diff(offsets) >= 0).all(), name)
        require(((ids >= 0) & (ids < n_ids)).all() and np.isfinite(weights).all(), name)
        return cls(offsets, ids, weights)

    def to_parts(self, name: str) -> Parts:
        return {f"{name}.{key}": array for key, array in vars(self).items()}

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __getitem__(self, row: int) -> Ranked:
        cells = slice(self.offsets.item(row), self.offsets.item(row + 1))
        return list(zip(self.ids[cells].tolist(), self.weights[cells].tolist(), strict=True))

    @property
    def rows(self) -> np.ndarray:
        """The row of every cell."""
        return np.repeat(np.arange(len(self)), np.diff(self.offsets))

    def cells(self, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the indices of these rows' cells, and where each row starts among them."""
        lengths = self.offsets[rows + 1] - self.offsets[rows]
        offsets = np.concatenate([[0], np.cumsum(lengths)])
        shifts = np.repeat(self.offsets[rows] - offsets[:-1], lengths)
        return np.arange(offsets[-1]) + shifts, offsets

    def take(self, rows: np.ndarray) -> "Ranking":
        """Return a Ranking of these rows, in this order."""
        cells, offsets = self.cells(rows)
        return Ranking(offsets, self.ids[cells], self.weights[cells])

    def followed_by(self, other: "Ranking") -> "Ranking":
        """Return a Ranking of this one's rows and then the other's."""
        return Ranking(
            np.concatenate([self.offsets, other.offsets[1:] + self.offsets[-1]]),
            np.concatenate([self.ids, other.ids]),
            np.concatenate([self.weights, other.weights]),
        )
