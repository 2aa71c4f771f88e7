"""Attach a group of words to the group that it repeats behind a prefix: *recharger* to *charger*."""

from collections import Counter
from collections.abc import Container, Sequence
from dataclasses import dataclass
from math import sqrt

from morphology.progress import Progress, tracked
from morphology.segmentation.spelling import by_length
from morphology.segmentation.stems import MIN_STEM, TELLING_STEM, Group

MAX_PREFIX = 14
MIN_WORD = 4
SCALE = 0.8
LINKED_RELIABILITY = 0.4


@dataclass(frozen=True, slots=True)
class Attachment:
    prefixes: tuple[str, ...]
    """Its own prefix, then those of the group that it is attached to."""
    root: int
    """The number of the group without a prefix at the end of the chain."""
    word: str
    """A word of the group that is still a word without the first prefix."""
    score: float


# The words of a group that are words of another without a prefix, by that prefix and the other group's number.
_Matches = dict[tuple[str, int], list[str]]


@dataclass(frozen=True, slots=True)
class Prefixing:
    attachments: dict[int, Attachment]
    """By group number."""
    linking_letters: frozenset[str]


def attach_prefixed(groups: Sequence[Group], progress: Progress, apart: Container[str] = ()) -> Prefixing:
    """Groups with shorter words come first, so that no chain is a loop."""
    group_of = {word: number for number, group in enumerate(groups) for word in group.words}
    matches = [_matches(group, group_of) for group in tracked(groups, "Finding prefixes", progress)]
    reliability = _Reliability(groups, matches, group_of)
    shortest = [min(map(len, group.words)) for group in groups]
    attachments: dict[int, Attachment] = {}
    for number in sorted(range(len(groups)), key=shortest.__getitem__):
        group, best = groups[number], 1.0
        for (prefix, target), words in matches[number].items():
            if (group.words[0] in apart) != (groups[target].words[0] in apart):
                continue
            inner = attachments.get(target)
            prefixes = (prefix, *inner.prefixes) if inner else (prefix,)
            if shortest[target] >= shortest[number] or len(group.stem) - sum(map(len, prefixes)) < MIN_STEM:
                continue
            stem = min(len(group.stem) - len(prefix), len(groups[target].stem))
            odds = _odds(reliability.of(prefix, stem), stem, len(words), len(group.words))
            if odds > best:
                best, root = odds, inner.root if inner else target
                attachments[number] = Attachment(prefixes, root, min(words, key=by_length), odds / (1 + odds))
    return Prefixing(attachments, reliability.linking)


def _odds(reliability: float, stem_length: int, matched: int, words: int) -> float:
    """A sure prefix, a long stem, and many words that match, both as a share and as a number."""
    return SCALE * (reliability * stem_length) ** 2 * matched / words * matched / (matched + 3)


def _matches(group: Group, group_of: dict[str, int]) -> _Matches:
    matches: _Matches = {}
    for cut in range(1, min(MAX_PREFIX, len(group.stem) - MIN_STEM) + 1):
        for word in group.words:
            if (target := group_of.get(word[cut:])) is not None and len(word) - cut >= MIN_WORD:
                matches.setdefault((word[:cut], target), []).append(word)
    return matches


class _Reliability:
    """The share of the groups beginning with a prefix that repeat another group."""

    def __init__(self, groups: Sequence[Group], matches: Sequence[_Matches], words: dict[str, int]) -> None:
        self._words = words
        self._stems = {group.stem for group in groups if len(group.stem) >= MIN_WORD}
        self._stems |= {stem[:-1] for stem in self._stems if len(stem) > MIN_WORD}
        # The longer the list, the more groups match by chance, and the more a prefix must show.
        self._doubt = sqrt(len(groups)) / 7
        self._tried: Counter[str] = Counter()
        self._found: Counter[str] = Counter()
        for group, matched in zip(groups, matches, strict=True):
            found = {prefix for prefix, _ in matched}
            for cut in range(1, min(MAX_PREFIX, len(group.stem) - TELLING_STEM) + 1):
                for kind in self._kinds(group.stem[:cut]):
                    self._tried[kind] += 1
                    self._found[kind] += group.stem[:cut] in found
        self.linking = self._linking_letters()

    def of(self, prefix: str, stem_length: int) -> float:
        linked = prefix[-1] in self.linking and prefix[:-1] in self._stems and stem_length >= TELLING_STEM
        return max(self._observed(prefix), LINKED_RELIABILITY if linked else 0)

    def _linking_letters(self) -> frozenset[str]:
        """The letters that end many long prefixes, and few words: *o* in French and English."""
        seen = (prefix for prefix, found in self._found.items() if found and len(prefix) >= MIN_WORD)
        last = Counter(prefix[-1] for prefix in seen if prefix.isalpha() and self._observed(prefix) >= 0.1)
        final = Counter(word[-1] for word in self._words)
        shares = {letter: count / last.total() for letter, count in last.items() if count > 1}
        return frozenset(c for c, share in shares.items() if share >= max(1 / 8, 3 * final[c] / len(self._words)))

    def _observed(self, prefix: str) -> float:
        return max(self._found[kind] / (self._tried[kind] + self._doubt) for kind in self._kinds(prefix))

    def _kinds(self, prefix: str) -> tuple[str, ...]:
        """The first part of a compound is rare, so all those with the same link (*-*, *o*) pool their evidence."""
        linked = prefix[-1] == "-" or (prefix[:-1] in self._stems and prefix not in self._words)
        return (prefix, f"#{prefix[-1]}") if linked else (prefix,)
