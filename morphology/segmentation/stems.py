"""Group the words that differ by their endings alone, trusting a signature as far as it is frequent."""

from collections import defaultdict
from collections.abc import Container, Sequence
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
TELLING_STEM = 5
"""A shorter one follows or precedes any letters by chance."""
SHORT_STEM_WEIGHT = 0.08
SHORT_LIST, LONG_LIST = 500, 5_000
USUAL_GROUP = 2.4
"""The words to a stem, in a list of French."""
SCALE = 6.5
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


def group_by_stem(words: Sequence[str], progress: Progress, apart: Container[str] = ()) -> Grouping:
    """For sorted words. Those of `apart` are in another language, and only join one another."""
    parts = [word for word in words if word not in apart], [word for word in words if word in apart]
    groupings = [_group(part, progress) for part in parts if part]
    return Grouping(
        sorted((group for one in groupings for group in one.groups), key=lambda group: group.words),
        [merge for one in groupings for merge in one.merges],
    )


def _group(words: Sequence[str], progress: Progress) -> Grouping:
    """Cluster twice: the second time, a signature counts only as far as the first bore it out."""
    signatures = Signatures(words, MIN_STEM, progress, undouble=True)
    counts = signatures.counts
    # In a short list, few words share a stem by chance.
    support = _support(signatures) if len(words) > SHORT_LIST else counts.astype(np.float64)
    borne_out, groups = np.zeros(len(counts)), 0
    for batch in tracked(signatures.batches, "Weighing signatures", progress):
        labels = _cluster(batch, support, counts, len(words)).labels
        np.add.at(borne_out, batch.signature[labels[batch.left] == labels[batch.right]], 1.0)
        groups += len(np.unique(labels))
    # A signature that is right half the time keeps its weight.
    support *= np.sqrt((2 * borne_out + 1) / (counts + 1))
    if len(words) >= LONG_LIST:
        # Where words have few forms, as in English, two that share a stem are less likely to be related.
        support *= np.clip((len(words) / groups / USUAL_GROUP) ** 4.2, 0.25, 1.3)

    grouping = Grouping([], [])
    for batch in tracked(signatures.batches, "Grouping words", progress):
        clustering = _cluster(batch, support, counts, len(words))
        members: dict[int, list[str]] = defaultdict(list)
        for word, label in zip(batch.words, clustering.labels.tolist(), strict=True):
            members[label].append(word)
        grouping.groups.extend(Group(common_stem(group), group) for group in members.values())
        grouping.merges.extend((batch.words[a], batch.words[b], score) for a, b, score in clustering.merges)
    return grouping


def _support(signatures: Signatures) -> NDArray[np.float64]:
    """The pairs that show each signature. Short stems are shared by chance, as in *fat* and *fate*, and count less."""
    on_long = np.zeros(len(signatures.counts))
    for batch in signatures.batches:
        np.add.at(on_long, batch.signature[batch.stem_length >= TELLING_STEM], 1.0)
    on_short = signatures.counts - on_long
    return (on_long + SHORT_STEM_WEIGHT * on_short) * (2 * on_long + 1) / (signatures.counts + 1)


def _cluster(batch: Batch, support: NDArray[np.float64], counts: NDArray[np.int64], words: int) -> Clustering:
    stem = batch.stem_length.astype(np.float64)
    lengths = np.array([len(word) for word in batch.words])
    # Long endings seldom meet by chance.
    endings = np.minimum(lengths[batch.left] + lengths[batch.right] - 2 * stem, 14)
    odds = stem_odds(support[batch.signature], stem, words) * np.exp((endings - 4) / 10)
    kept = np.flatnonzero(odds > NEGLIGIBLE_ODDS)
    left, right, odds = batch.left[kept], batch.right[kept], odds[kept]
    # A signature seen once is no evidence, unless the stem is at least half of both words.
    odds[(counts[batch.signature[kept]] == 1) & (2 * stem[kept] < np.maximum(lengths[left], lengths[right]))] = 0
    return cluster(np.ones(len(lengths)), left, right, odds / (1 + odds))
