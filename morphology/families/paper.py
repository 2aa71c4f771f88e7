"""The published method: three steps of merges, the last one bootstrapped (Bernhard 2007, section 2)."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence, Set
from itertools import combinations, count

import numpy as np
from numpy.typing import NDArray

from morphology.families.forest import Merge, Partition, Step
from morphology.progress import Progress, silent, tracked
from morphology.segmentation.affixes import initial_affixes, training_alignments
from morphology.segmentation.linkage import cluster
from morphology.segmentation.signatures import Batch, Signatures, signature_of
from morphology.segmentation.spelling import by_length
from morphology.segmentation.substrings import Substrings

MIN_STEM = 4
MIN_PREFIX = 3


def learn_inputs(
    words: Sequence[str], training_words: int, progress: Progress
) -> tuple[Set[str], set[tuple[str, str]]]:
    """The segmenter's prefixes, and the pairs of endings that it finds after one base."""
    alignments = training_alignments(Substrings(words, progress), training_words, progress)
    signatures = {signature_of(*pair) for alignment in alignments for pair in combinations(alignment.after, 2)}
    return initial_affixes(alignments).prefixes, signatures


class PaperMerges:
    """`merges` lists the merges of a sorted word list; `prefixed` gives the prefixes and the radical of a word."""

    def __init__(
        self,
        words: Sequence[str],
        prefixes: Iterable[str],
        signatures: set[tuple[str, str]],
        progress: Progress = silent,
    ) -> None:
        self._prefixes = {bare for prefix in prefixes if len(bare := prefix.strip("-")) >= MIN_PREFIX}
        self._partition = Partition()
        self.merges: list[Merge] = []
        self.prefixed: dict[str, tuple[tuple[str, ...], str]] = {}
        self._merge_included(words, progress)
        self._merge_by_shared_prefix()
        self._bootstrap([word for word in words if word not in self.prefixed], signatures, progress)

    def _merge(self, merge: Merge) -> None:
        if self._partition.join(merge.left, merge.right):
            self.merges.append(merge)

    def _merge_included(self, words: Sequence[str], progress: Progress) -> None:
        """Step 1: a word joins the word that is left of it without the longest run of prefixes."""
        known = {word for word in words if len(word) >= MIN_STEM}
        for word in tracked(words, "Finding included words", progress):
            if readings := [(prefixes, rest) for prefixes, rest in self._unprefixed(word) if rest in known]:
                self.prefixed[word] = min(readings, key=lambda reading: len(reading[1]))
                _, radical = self.prefixed[word]
                self._merge(Merge(Step.PREFIX, radical, word, word[: -len(radical)]))

    def _unprefixed(self, word: str) -> Iterator[tuple[tuple[str, ...], str]]:
        runs: dict[int, tuple[str, ...]] = {0: ()}
        for start in range(len(word)):
            if start not in runs:
                continue
            if start:
                yield runs[start], word[start:]
            for end in range(start + MIN_PREFIX, len(word) - MIN_STEM + 1):
                if word[start:end] in self._prefixes:
                    runs.setdefault(end + (word[end] == "-"), (*runs[start], word[start:end]))

    def _merge_by_shared_prefix(self) -> None:
        """Step 2: families whose radicals begin with the same four letters join if they have a prefix in common."""
        radicals: dict[tuple[str, str], set[str]] = defaultdict(set)
        for prefixes, radical in self.prefixed.values():
            for prefix in prefixes:
                radicals[radical[:MIN_STEM], prefix].add(radical)
        for (_, prefix), alike in sorted(radicals.items()):
            shortest, *others = sorted(alike, key=by_length)
            for other in others:
                self._merge(Merge(Step.SHARED_PREFIX, shortest, other, prefix))

    def _bootstrap(self, words: Sequence[str], initial: set[tuple[str, str]], progress: Progress) -> None:
        """Step 3: the families teach signatures and the signatures merge families, until nothing is new."""
        signatures = Signatures(words, MIN_STEM, progress)
        known = signatures.among(initial)
        labels = [self._labels(batch) for batch in signatures.batches]
        for turn in count(1):
            before = known.sum()
            for batch, label in zip(signatures.batches, labels, strict=True):
                known[batch.signature[label[batch.left] == label[batch.right]]] = True
            if turn > 1 and known.sum() == before:
                return
            batches = tracked(signatures.batches, f"Merging by signatures, round {turn}", progress)
            labels = [
                self._merge_by_signatures(batch, label, known) for batch, label in zip(batches, labels, strict=True)
            ]

    def _labels(self, batch: Batch) -> NDArray[np.int64]:
        """For each word, the number of the first word of its family."""
        first: dict[str, int] = {}
        return np.array([first.setdefault(self._partition.find(word), n) for n, word in enumerate(batch.words)])

    def _merge_by_signatures(
        self, batch: Batch, label: NDArray[np.int64], known: NDArray[np.bool_]
    ) -> NDArray[np.int64]:
        """The paper's p, the share of known signatures between two families, is a mean of weights that are 0 or 1."""
        valid = known[batch.signature]
        left, right = label[batch.left[valid]], label[batch.right[valid]]
        clustering = cluster(np.bincount(label, minlength=len(label)), left, right, np.ones(len(left)))
        for first, second, share in clustering.merges:
            self._merge(Merge(Step.SIGNATURE, batch.words[first], batch.words[second], score=share))
        return clustering.labels[label]
