"""Group the words that differ by their endings alone, trusting a signature as far as it is frequent."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from morphology.progress import Progress, tracked
from morphology.segmentation.linkage import Clustering, cluster
from morphology.segmentation.signatures import Batch, Signatures
from morphology.segmentation.spelling import common_stem

Amount = TypeVar("Amount", float, NDArray[np.float64])

MIN_STEM = 3
SCALE = 5.0
SMOOTHING = 300
NEGLIGIBLE_ODDS = 0.05


@dataclass(frozen=True, slots=True)
class Group:
    stem: str
    words: list[str]


@dataclass(frozen=True, slots=True)
class Grouping:
    groups: list[Group]
    merges: list[tuple[str, str, float]]


def stem_odds(support: Amount, stem_length: Amount, words: int) -> Amount:
    """The odds that two words are related, from the pairs that show their signature in a list of so many words."""
    squared = stem_length * stem_length
    return SCALE / (words + SMOOTHING) * support * squared * squared


def group_by_stem(words: Sequence[str], progress: Progress) -> Grouping:
    """Cluster sorted words twice: the second time, a signature counts only as far as the first bore it out."""
    signatures = Signatures(words, MIN_STEM, progress, undouble=True)
    counts = signatures.counts
    support, borne_out = counts.astype(np.float64), np.zeros(len(counts))
    for batch in tracked(signatures.batches, "Weighing signatures", progress):
        labels = _cluster(batch, support, counts, len(words)).labels
        np.add.at(borne_out, batch.signature[labels[batch.left] == labels[batch.right]], 1.0)
    # A signature that is right half the time keeps its weight.
    support *= (2 * borne_out + 1) / (counts + 1)

    grouping = Grouping([], [])
    for batch in tracked(signatures.batches, "Grouping words", progress):
        clustering = _cluster(batch, support, counts, len(words))
        members: dict[int, list[str]] = defaultdict(list)
        for word, label in zip(batch.words, clustering.labels.tolist(), strict=True):
            members[label].append(word)
        grouping.groups.extend(Group(common_stem(group), group) for group in members.values())
        grouping.merges.extend((batch.words[a], batch.words[b], score) for a, b, score in clustering.merges)
    return grouping


def _cluster(batch: Batch, support: NDArray[np.float64], counts: NDArray[np.int64], words: int) -> Clustering:
    stem = batch.stem_length.astype(np.float64)
    odds = stem_odds(support[batch.signature], stem, words)
    kept = np.flatnonzero(odds > NEGLIGIBLE_ODDS)
    left, right, odds = batch.left[kept], batch.right[kept], odds[kept]
    # A signature seen once is no evidence, unless the stem is at least half of both words.
    lengths = np.array([len(word) for word in batch.words])
    odds[(counts[batch.signature[kept]] == 1) & (2 * stem[kept] < np.maximum(lengths[left], lengths[right]))] = 0
    return cluster(np.ones(len(lengths)), left, right, odds / (1 + odds))
