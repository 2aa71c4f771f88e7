"""Find the pairs of words that share a stem, and the pair of endings (the signature) in which each differs.

Words are sorted, so those that share a stem are neighbours and no other pair is ever looked at.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from morphology.progress import Progress, tracked
from morphology.segmentation.spelling import common_stem, undoubled

Integers = NDArray[np.int64]

MAX_ENDING = 10
# Only the commonest endings of a crowded stem, such as "con", are paired: this keeps the work linear.
MAX_ENDINGS_PER_STEM = 64
BATCH_WORDS = 4000


@dataclass(frozen=True, slots=True)
class Batch:
    """A run of words that share no stem with the others. The arrays have one item for each pair."""

    words: Sequence[str]
    left: NDArray[np.int32]
    right: NDArray[np.int32]
    stem_length: NDArray[np.uint8]
    signature: NDArray[np.int32]


@dataclass(frozen=True, slots=True)
class _Splits:
    """Words cut where they part from a neighbour. Those of one stem are adjacent, and so are those of one branch."""

    words: Sequence[str]
    word: Integers
    length: Integers
    ending: Integers
    stem: Integers
    branch: Integers


class Signatures:
    """The pairs of a sorted word list. Signatures are numbered, and `counts` gives the pairs that show each."""

    def __init__(self, words: Sequence[str], min_stem: int, progress: Progress, *, undouble: bool = False) -> None:
        """With `undouble`, a letter that doubles the last of a whole word is skipped: *appel-le* ends in *-e*."""
        self._endings: dict[str, int] = {}
        runs = list(_runs(words, min_stem))
        splits = [_split(run, min_stem, self._endings, undouble) for run in tracked(runs, "Cutting words", progress)]
        frequency = np.bincount(_joined([part.ending for part in splits]))
        paired = [_pair(part, frequency) for part in tracked(splits, "Pairing endings", progress)]
        self._codes = _sorted_set(_joined([codes for _, codes in paired]))
        self.counts = np.zeros(len(self._codes), np.int64)
        self.batches = [batch for batch, _ in paired]
        for batch, codes in paired:
            numbers = np.searchsorted(self._codes, codes)
            self.counts[numbers] += np.bincount(batch.signature)
            batch.signature[:] = numbers[batch.signature]

    def among(self, signatures: set[tuple[str, str]]) -> NDArray[np.bool_]:
        """For each numbered signature, whether it is one of these."""
        number = self._endings
        pairs = np.array([(number[a], number[b]) for a, b in signatures if a in number and b in number], np.int64)
        return np.isin(self._codes, _code(*pairs.reshape(-1, 2).T))


def signature_of(first: str, second: str) -> tuple[str, str]:
    shared = len(common_stem((first, second)))
    return first[shared:], second[shared:]


def _runs(words: Sequence[str], min_stem: int) -> Iterator[Sequence[str]]:
    start = 0
    for end in range(1, len(words) + 1):
        if end == len(words) or (end - start >= BATCH_WORDS and words[end][:min_stem] != words[end - 1][:min_stem]):
            yield words[start:end]
            start = end


def _split(words: Sequence[str], min_stem: int, endings: dict[str, int], undouble: bool) -> _Splits:
    lengths = np.array([len(word) for word in words])
    shared = np.array([0, *(len(common_stem(pair)) for pair in pairwise(words))])
    depths = np.arange(min_stem, shared.max() + 1)[:, None]
    stem, branch = np.cumsum(shared < depths, dtype=np.int64), np.cumsum(shared <= depths, dtype=np.int64)
    forks = np.bincount(stem, (shared == depths).ravel()) > 0
    kept = np.flatnonzero(forks[stem] & (lengths - depths <= MAX_ENDING).ravel())
    word, length = kept % len(words), kept // len(words) + min_stem
    is_word = np.bincount(stem, (lengths == depths).ravel()) > 0
    cuts = zip(word.tolist(), length.tolist(), (is_word[stem[kept]] & undouble).tolist(), strict=True)
    texts = [undoubled(words[n], cut) if after_word else words[n][cut:] for n, cut, after_word in cuts]
    ending = np.array([endings.setdefault(text, len(endings)) for text in texts], np.int64)
    return _Splits(words, word, length, ending, stem[kept], branch[kept])


def _pair(splits: _Splits, frequency: Integers) -> tuple[Batch, Integers]:
    """Pair each split with those of the same stem in later branches. Signatures are numbered within the batch."""
    commonest_first = np.lexsort((-frequency[splits.ending], splits.stem))
    rank = np.arange(len(splits.stem)) - np.searchsorted(splits.stem, splits.stem)
    kept = np.sort(commonest_first[rank < MAX_ENDINGS_PER_STEM])
    stem, branch = splits.stem[kept], splits.branch[kept]
    start = np.searchsorted(branch, branch, "right")
    partners = np.searchsorted(stem, stem, "right") - start
    left = np.repeat(kept, partners)
    right = kept[np.arange(len(left)) + np.repeat(start + partners - np.cumsum(partners), partners)]
    codes, signature = np.unique(_code(splits.ending[left], splits.ending[right]), return_inverse=True)
    word, length = splits.word.astype(np.int32), splits.length.astype(np.uint8)
    return Batch(splits.words, word[left], word[right], length[left], signature.astype(np.int32)), codes


def _code(first: Integers, second: Integers) -> Integers:
    return np.minimum(first, second) << 32 | np.maximum(first, second)


def _joined(arrays: list[Integers]) -> Integers:
    return np.concatenate([np.zeros(0, np.int64), *arrays])


def _sorted_set(values: Integers) -> Integers:
    """Several times faster than `np.unique`, which hashes."""
    values.sort()
    return values[np.flatnonzero(np.diff(values, prepend=-1))]
