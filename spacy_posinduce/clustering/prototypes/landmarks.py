"""Coordinate clustering, landmark detection and word mapping (Abend et al., sections 3 and 4.2)."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import squareform

from ...util.matrices import number_keys, one_hot, row_shares
from ...util.parallel import slices, thread_map
from .representation import collapse

# The paper has 0.25, but vectors from batch counts lie closer together than its incremental ones.
ALPHA = 0.18
BETA = 0.9
LEAST_PROTOTYPES = 5
# Average link is quadratic, so a huge class (all capitalised words) is refined in parts.
_LARGEST_PART = 2000


def distances(vectors: sparse.csr_array) -> np.ndarray:
    """Return the cosine distance between every pair of unit vectors."""
    return (1 - (vectors @ vectors.T).toarray().astype(np.float64)).clip(min=0)


def average_link(distance: np.ndarray, threshold: float) -> np.ndarray:
    """Cluster by average link up to a distance of `threshold`, and return each item's cluster."""
    if len(distance) < 2:
        return np.zeros(len(distance), dtype=np.int64)
    tree = linkage(squareform(distance, checks=False), "average")
    return fcluster(tree, threshold, "distance") - 1


def constrained_average_link(
    distance: np.ndarray, classes: np.ndarray, threshold: float
) -> np.ndarray:
    """Cluster by average link, first within each morphological class and then across classes."""
    start = np.zeros(len(classes), dtype=np.int64)
    for members in _groups(classes):
        start[members] = average_link(distance[np.ix_(members, members)], threshold)
    start = number_keys(zip(classes.tolist(), start.tolist(), strict=True))
    # Words at distance zero merge first, so this resumes average link from those clusters.
    between = mean_distances(distance, start)
    np.fill_diagonal(between, 0)
    return average_link(between[np.ix_(start, start)], threshold)


def mean_distances(distance: np.ndarray, clusters: np.ndarray) -> np.ndarray:
    """Return the mean distance between the members of every pair of clusters."""
    mean = row_shares(one_hot(clusters, clusters.max() + 1).T.tocsr())
    return mean @ (mean @ distance).T


def cluster_coordinates(
    vectors: sparse.csr_array, classes: np.ndarray, n_frequent: int, alpha: float, rounds: int
) -> tuple[np.ndarray, sparse.csr_array]:
    """Cluster the frequent words `rounds` times, merging each cluster's coordinates in between.

    Return the frequent words' clusters, and all words' vectors with those clusters as coordinates.
    """
    frequent = clusters = np.arange(n_frequent)
    for _ in range(rounds):
        distance = distances(collapse(vectors[:n_frequent], frequent, clusters))
        clusters = constrained_average_link(distance, classes[:n_frequent], alpha)
    return clusters, collapse(vectors, frequent, clusters)


def candidates(clusters: np.ndarray, least: int) -> np.ndarray:
    """Renumber the clusters that have at least `least` words, and give the other words -1."""
    large = np.bincount(clusters)[clusters] >= least
    return number_keys(c if c >= 0 else None for c in np.where(large, clusters, -1).tolist())


def select_landmarks(
    vectors: sparse.csr_array, clusters: np.ndarray, counts: np.ndarray, k: int
) -> np.ndarray:
    """Choose k clusters that lie far apart, and return each word's landmark, or -1.

    It starts with the most frequent cluster, and then takes the one farthest from those taken.
    """
    between = mean_distances(distances(vectors), clusters)
    chosen = [int(np.argmax(one_hot(clusters, len(between)).T @ counts))]
    while len(chosen) < k:
        nearest = between[chosen].min(axis=0)
        nearest[chosen] = -1
        chosen.append(int(np.argmax(nearest)))
    place = np.full(len(between) + 1, -1)
    place[chosen] = np.arange(k)
    return place[clusters]


def map_words(vectors: sparse.csr_array, classes: np.ndarray, landmarks: np.ndarray) -> np.ndarray:
    """Assign every word to a landmark, and return the landmarks' numbers.

    The prototypes are the words that `landmarks` places already. The others are grouped within
    their morphological `classes`, and each group joins the landmark of its nearest prototype.
    """
    prototypes = np.flatnonzero(landmarks >= 0)
    others = np.setdiff1d(np.arange(len(classes)), prototypes)
    result = np.zeros(len(classes), dtype=np.int64)
    result[prototypes] = landmarks[prototypes]
    if len(others):
        units = _sub_clusters(vectors[others], classes[others])
        means = row_shares(one_hot(units, units.max() + 1).T.tocsr()) @ vectors[others]
        targets = vectors[prototypes].T.tocsr()
        parts = slices(means.shape[0], 2000)
        nearest = thread_map(lambda part: (means[part] @ targets).toarray().argmax(axis=1), parts)
        result[others] = landmarks[prototypes[np.concatenate(nearest)[units]]]
    return result


def _sub_clusters(vectors: sparse.csr_array, classes: np.ndarray) -> np.ndarray:
    """Split each morphological class into groups of similar words, and return each word's group."""
    units = np.arange(len(classes))
    for members in _groups(classes):
        for part in slices(len(members), _LARGEST_PART):
            found = average_link(distances(vectors[members[part]]), BETA)
            units[members[part]] = members[part][np.unique(found, return_index=True)[1]][found]
    return number_keys(units.tolist())


def _groups(classes: np.ndarray) -> Iterator[np.ndarray]:
    """Yield the indices of the members of each class that has more than one."""
    order = np.argsort(classes, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(classes[order])) + 1)
    return (members for members in groups if len(members) > 1)
