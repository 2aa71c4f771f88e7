"""Decide where the base of a family ends. What its words have in common may run into the suffix: *généra*-l, -ux."""

from collections import Counter
from collections.abc import Sequence
from math import prod

from morphology.segmentation.signatures import MAX_ENDING
from morphology.segmentation.spelling import common_stem
from morphology.segmentation.stems import MIN_STEM

MAX_TRIM = 6
# A word that others extend is a base already, and a word alone may be one: cut it only before a sure suffix.
SURE_SUFFIX = 0.3
# A shorter base that is this many times likelier is the only one.
DECISIVE = 5


class Boundaries:
    """For each ending, how often a word that has it parts from its family just there."""

    def __init__(self, families: Sequence[Sequence[str]]) -> None:
        self._cut: Counter[str] = Counter()
        self._seen: Counter[str] = Counter()
        for words in families:
            if len(words) > 1:
                shared = len(common_stem(words))
                self._cut.update([word[shared:] for word in words])
        self._seen.update(
            word[cut:]
            for words in families
            for word in words
            for cut in range(max(MIN_STEM, len(word) - MAX_ENDING), len(word) + 1)
            if word[cut:] in self._cut
        )

    def bases(self, words: Sequence[str]) -> list[str]:
        """The possible bases of a family, best first."""
        stem = common_stem(words)
        whole = SURE_SUFFIX if stem in words else self._rate(words, len(stem))
        cuts = range(max(MIN_STEM, len(stem) - MAX_TRIM), len(stem))
        rates = {stem[:cut]: self._rate(words, cut) * _weight(cut, len(stem) - cut) for cut in cuts}
        shorter = sorted((base for base in rates if rates[base] > whole), key=lambda base: -rates[base])
        return shorter[:1] if shorter and rates[shorter[0]] > DECISIVE * whole else [*shorter, stem]

    def _rate(self, words: Sequence[str], cut: int) -> float:
        """The geometric mean over a few of the words, which is enough to judge a cut."""
        endings = [word[cut:] for word in words[:: len(words) // 8 + 1]]
        rates = [(self._cut.get(ending, 0) + 0.01) / (self._seen.get(ending, 0) + 5) for ending in endings]
        return float(prod(rates) ** (1 / len(rates)))


def _weight(base_length: int, trimmed: int) -> int:
    """Between a long base and a long ending, a boundary is seldom an accident."""
    return 2 if base_length >= 6 and trimmed >= 3 else 1
