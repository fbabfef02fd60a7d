"""What the other words of a word's unsupervised classes say of it.

A small seed cannot teach a network to read contexts, but the classes need no seed. So their
opinion is not one more input to be learnt: it is multiplied into the network's.
"""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from ...util.matrices import one_hot, row_shares
from ..graph import Seed

# The classes count once for a seed of this size, and more for a smaller one. A larger seed gains
# too little to repay the time of clustering.
SMALL_SEED = 1000
_GREATEST_WEIGHT = 8
# The network's beliefs about all of a class's words together count as this many seed words.
_BELIEF_VOTES = 0.7
_FLOOR = 0.02
# The log of a vote ranges over about this share of the range of the network's logits.
_RELATIVE_SPREAD = 0.25


class ClusterVotes:
    """Votes for readings in each class of several clusterings."""

    def __init__(self, clusterings: list[np.ndarray], seed: Seed) -> None:
        self._weight = np.float32(min(SMALL_SEED / len(seed), _GREATEST_WEIGHT))
        blocks = [one_hot(classes, classes.max() + 1) for classes in clusterings]
        self._members = sparse.hstack(blocks, format="csr")
        self._own = one_hot(seed.rows, len(clusterings[0])).T.tocsr() @ seed.shares
        self._votes = (self._members.T @ self._own).toarray()

    def add_beliefs(
        self, believe: Callable[[np.ndarray], np.ndarray], batches: list[np.ndarray]
    ) -> None:
        """Add the beliefs, as rows by readings, so that a class with no seed word has a say."""
        shares = row_shares(self._members.T.tocsr()).T.tocsr()
        self._votes += _BELIEF_VOTES * sum(shares[rows].T @ believe(rows) for rows in batches)

    def mix(self, logits: np.ndarray, rows: np.ndarray) -> np.ndarray:
        """The network's logits and the classes' together, at about the network's scale."""
        return (logits + self.logits(rows)) / (1 + self._weight * _RELATIVE_SPREAD)

    def logits(self, rows: np.ndarray) -> np.ndarray:
        """Rows by readings. A seed word does not count its own vote."""
        own, opinions = self._own[rows].toarray(), []
        for classes in self._members[rows].indices.reshape(len(rows), -1).T:
            votes = (self._votes[classes] - own).clip(min=1e-9)
            opinions.append(votes / votes.sum(axis=1, keepdims=True))
        return self._weight * np.log(np.mean(opinions, axis=0) + np.float32(_FLOOR))
