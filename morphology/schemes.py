"""Suffixation schemes, such as -ification/-ifier, learned from a lexicon and from example pairs."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from os.path import commonprefix
from typing import NamedTuple

from morphology.pairs import Pair

SHORTEST_STEM = 3
LONGEST_WORD_ENDING = 9
LONGEST_BASE_ENDING = 5
FEWEST_EXAMPLES = 2.0
ROUNDS = 5


class Scheme(NamedTuple):
    word_ending: str
    base_ending: str

    @classmethod
    def between(cls, base: str, word: str) -> "Scheme":
        stem = len(commonprefix([base, word]))
        return cls(word[stem:], base[stem:])


class Link(NamedTuple):
    """A word, the base that it may come from ("" for none), and how far this is believed."""

    word: str
    base: str
    weight: float


def coincidence_odds(stem_length: int) -> float:
    """How much likelier a scheme is to hit a known base when it is right than by chance. Short stems hit easily."""
    return float(min(3 ** (stem_length - 1), 300))


def link(words: Iterable[str], bases: Iterable[str], pairs: Sequence[Pair]) -> Iterator[Link]:
    """Find each word's base by expectation-maximisation: frequent schemes explain away chance resemblances."""
    given = Counter(Scheme.between(base, word) for base, word in pairs)
    settled = {word for _, word in pairs}
    by_stem = _by_stem(bases)
    options = {word: _options(word, by_stem) for word in words if word not in settled}
    counts: Mapping[Scheme, float] = Counter(scheme for found in options.values() for scheme, _, _ in found) + given
    for _ in range(ROUNDS):
        expected: defaultdict[Scheme, float] = defaultdict(float, given)
        for found in options.values():
            for (scheme, _, _), weight in zip(found, _beliefs(found, counts, given, len(options)), strict=True):
                expected[scheme] += weight
        counts = expected
    for word, found in options.items():
        beliefs = _beliefs(found, counts, given, len(options))
        yield from (
            Link(word, base, weight) for (_, base, _), weight in zip(found, beliefs, strict=True) if weight > 0.1
        )
        if (rest := 1 - sum(beliefs)) > 0.1:
            yield Link(word, "", rest)
    yield from (Link(word, base, 1.0) for base, word in pairs)


Option = tuple[Scheme, str, float]


def _by_stem(bases: Iterable[str]) -> dict[str, list[str]]:
    by_stem = defaultdict(list)
    for base in bases:
        for length in range(max(SHORTEST_STEM, len(base) - LONGEST_BASE_ENDING), len(base) + 1):
            by_stem[base[:length]].append(base)
    return by_stem


def _options(word: str, by_stem: Mapping[str, list[str]]) -> list[Option]:
    return [
        (Scheme(word[length:], base[length:]), base, coincidence_odds(length))
        for length in range(max(SHORTEST_STEM, len(word) - LONGEST_WORD_ENDING), len(word) + 1)
        for base in by_stem.get(word[:length], ())
        if base[length : length + 1] != word[length : length + 1]
    ]


def _beliefs(options: list[Option], counts: Mapping[Scheme, float], given: Counter[Scheme], words: int) -> list[float]:
    """The share of each option; what is left is the belief that the word has no base."""
    weights = [
        odds * counts[scheme] if counts[scheme] >= FEWEST_EXAMPLES or scheme in given else 0.0
        for scheme, _, odds in options
    ]
    total = sum(weights) + 0.05 * words
    return [weight / total for weight in weights]
