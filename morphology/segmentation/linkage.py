"""Average-linkage clustering of a sparse graph."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

THRESHOLD = 0.5


@dataclass(frozen=True, slots=True)
class Clustering:
    labels: NDArray[np.int64]
    """For each node, the node that stands for its cluster."""
    merges: list[tuple[int, int, float]]
    """A node of each side and the mean weight between the sides. A merge comes after those that built its sides."""


def cluster(sizes: NDArray[Any], left: NDArray[Any], right: NDArray[Any], weight: NDArray[Any]) -> Clustering:
    """Merge clusters, best first, while the mean weight of their pairs reaches the threshold. No edge means 0.

    A merge never raises a mean above the best of its two sides. So all clusters that are each other's best choice
    can merge in one round, and one that has no choice left can be dropped for good.
    """
    sizes, nodes = sizes.astype(np.float64), len(sizes)
    labels = np.arange(nodes)
    merges: list[tuple[int, int, float]] = []
    while True:
        left, right, weight = _summed(left, right, weight, nodes)
        mean = weight / (sizes[left] * sizes[right])
        strong = np.flatnonzero(mean >= THRESHOLD)
        if not len(strong):
            return Clustering(labels, merges)
        strong = strong[np.argsort(-mean[strong], kind="stable")]
        rank, best = np.arange(len(strong)), np.full(nodes, len(strong))
        np.minimum.at(best, left[strong], rank)
        np.minimum.at(best, right[strong], rank)
        mutual = strong[(best[left[strong]] == rank) & (best[right[strong]] == rank)]
        merges += zip(left[mutual].tolist(), right[mutual].tolist(), mean[mutual].tolist(), strict=True)

        parent = np.arange(nodes)
        parent[right[mutual]] = left[mutual]
        sizes[left[mutual]] += sizes[right[mutual]]
        labels = parent[labels]
        live = (best[left] < len(strong)) & (best[right] < len(strong))
        left, right, weight = parent[left[live]], parent[right[live]], weight[live]


def _summed(
    left: NDArray[Any], right: NDArray[Any], weight: NDArray[Any], nodes: int
) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    """One edge for each pair of distinct nodes."""
    apart = left != right
    codes = np.minimum(left, right).astype(np.int64) * nodes + np.maximum(left, right)
    order = np.flatnonzero(apart)[np.argsort(codes[apart], kind="stable")]
    starts = np.flatnonzero(np.diff(codes[order], prepend=-1))
    low, high = np.divmod(codes[order[starts]], nodes)
    return low, high, np.add.reduceat(weight[order].astype(np.float64), starts)
