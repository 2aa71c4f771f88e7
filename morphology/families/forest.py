"""Families as the trees of the merges that formed them."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum

from morphology.segmentation.spelling import normal


class Step(StrEnum):
    SPELLING = "same letters"
    PREFIX = "prefix"
    SHARED_PREFIX = "shared prefix"
    SIGNATURE = "signature"
    PAIR = "confirmed pair"
    INFLECTION = "form"
    DERIVATION = "derivation"


@dataclass(frozen=True, slots=True)
class Merge:
    """The family of `left` joins that of `right`."""

    step: Step
    left: str
    right: str
    evidence: str = ""
    score: float | None = None


@dataclass(frozen=True, slots=True)
class Family:
    radical: str
    """The shortest word without a prefix."""
    words: tuple[str, ...]


class Partition:
    """Disjoint sets of words. A word that was never joined is alone in its set."""

    def __init__(self) -> None:
        self._parent: dict[str, str] = {}

    def find(self, word: str) -> str:
        root = word
        while root in self._parent:
            root = self._parent[root]
        while word != root:
            self._parent[word], word = root, self._parent[word]
        return root

    def join(self, left: str, right: str) -> bool:
        """Whether the two were apart. The set keeps the root of `left`."""
        left, right = self.find(left), self.find(right)
        if left != right:
            self._parent[right] = left
        return left != right


class Forest:
    """The families of a word list. Iterating gives them in the order of their radicals."""

    def __init__(self, words: Iterable[str], merges: Iterable[Merge], is_prefixed: Callable[[str], bool]) -> None:
        self._is_prefixed = is_prefixed
        self._partition = partition = Partition()
        self._merges = [merge for merge in merges if partition.join(merge.left, merge.right)]
        members: dict[str, list[str]] = defaultdict(list)
        for word in sorted(words):
            members[partition.find(word)].append(word)
        self._families = [Family(self.radical(group), tuple(group)) for group in members.values()]
        self._families.sort(key=lambda family: family.radical)
        self._family_of = {word: family for family in self._families for word in family.words}

    def __iter__(self) -> Iterator[Family]:
        return iter(self._families)

    def __contains__(self, word: str) -> bool:
        return normal(word) in self._family_of

    def family(self, word: str) -> Family:
        """A word that is not in the list is alone."""
        word = normal(word)
        return self._family_of.get(word) or Family(word, (word,))

    def merges(self, word: str) -> list[Merge]:
        """The merges that formed the family of a word, in their order."""
        root = self._partition.find(normal(word))
        return [merge for merge in self._merges if self._partition.find(merge.left) == root]

    def radical(self, words: Iterable[str]) -> str:
        return min(words, key=lambda word: (self._is_prefixed(word), len(word), not word.islower(), word))


def spelling_merges(words: Iterable[str], key: Callable[[str], str]) -> tuple[dict[str, str], list[Merge]]:
    """Join the words that have the same key. Also gives the word that stands for each key."""
    word_of: dict[str, str] = {}
    merges = [
        Merge(Step.SPELLING, first, word) for word in words if (first := word_of.setdefault(key(word), word)) != word
    ]
    return word_of, merges
