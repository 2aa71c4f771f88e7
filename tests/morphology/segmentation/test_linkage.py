from itertools import combinations, product

import numpy as np
import pytest

from morphology.segmentation.linkage import cluster


def one_merge_at_a_time(weights):
    clusters = [frozenset([node]) for node in range(len(weights))]

    def mean(pair):
        return np.mean([weights[a, b] for a, b in product(*pair)])

    while len(clusters) > 1 and mean(best := max(combinations(clusters, 2), key=mean)) >= 0.5:
        clusters = [*(other for other in clusters if other not in best), best[0] | best[1]]
    return set(clusters)


@pytest.mark.parametrize("seed", range(10))
def test_rounds_give_the_clusters_of_plain_average_linkage(seed):
    random = np.random.default_rng(seed)
    weights = np.triu(random.random((16, 16)) ** 0.5 * (random.random((16, 16)) < 0.7), 1)
    left, right = weights.nonzero()

    labels = cluster(np.ones(16), left, right, weights[left, right]).labels

    assert {frozenset(np.flatnonzero(labels == label)) for label in labels} == one_merge_at_a_time(weights + weights.T)
