"""Align the words that contain a pseudo-base, with the pseudo-base as the anchor (Bernhard 2005, figure 3)."""

from collections.abc import Set
from dataclasses import dataclass
from itertools import chain

from morphology.segmentation.segments import Segmentation


@dataclass(frozen=True, slots=True)
class Alignment:
    base: str
    before: dict[str, tuple[str, ...]]
    """The segments of each string that is found before the base."""
    after: dict[str, tuple[str, ...]]
    words: list[str]
    prefixes: set[str]
    suffixes: set[str]

    def segment(self, word: str) -> Segmentation:
        before, _, after = word.partition(self.base)
        return Segmentation(word, self.before[before], self.base, self.after[after])


def align(base: str, words: list[str]) -> Alignment:
    """A word is cut wherever the affixes of another word end: *é*, *ée* and *ées* give *é-e-s*."""
    starts, _, ends = map(set, zip(*[word.partition(base) for word in words], strict=True))
    before = {text: _cut(text, starts, starts) for text in starts}
    after = {text: _cut(text, ends, frozenset()) for text in ends}
    return Alignment(base, before, after, words, set(chain(*before.values())), set(chain(*after.values())))


def _cut(text: str, starts: Set[str], ends: Set[str]) -> tuple[str, ...]:
    segments, start = [], 0
    for end in range(1, len(text) + 1):
        if text[:end] in starts or text[end:] in ends:
            segments.append(text[start:end])
            start = end
    return tuple(segments)
