"""Suffixation schemes, such as -ification/-ifier, learned from a lexicon and from example pairs."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from morphology.formation.pairs import Pair
from morphology.lexicon.paradigm import shared_length

SHORTEST_STEM = 3
LONGEST_WORD_ENDING = 9
LONGEST_BASE_ENDING = 5
FEWEST_EXAMPLES = 1.2
NO_BASE_SHARE = 0.03
FEW_WORDS = 200
ROUNDS = 5


class Scheme(NamedTuple):
    word_ending: str
    base_ending: str

    @classmethod
    def between(cls, base: str, word: str) -> "Scheme":
        stem = shared_length(base, word)
        return cls(word[stem:], base[stem:])


class Link(NamedTuple):
    """A word, the base that it may come from ("" for none), and how far this is believed."""

    word: str
    base: str
    weight: float


def coincidence_odds(stem_length: int) -> float:
    """How much likelier a scheme is to hit a known base when it is right than by chance. Short stems hit easily."""
    return float(min(3 ** (stem_length - 1), 150))


def link(words: Iterable[str], by_stem: Mapping[str, list[str]], pairs: Sequence[Pair]) -> Iterator[Link]:
    """Find each word's base by expectation-maximisation: frequent schemes explain away chance resemblances."""
    given = Counter(Scheme.between(base, word) for base, word in pairs)
    settled = {word for _, word in pairs}
    options = {word: _options(word, by_stem) for word in words if word not in settled}
    strengths = strengths_of(options, given, settled)
    for word, found in options.items():
        beliefs = _beliefs(found, strengths)
        yield from (Link(word, base, belief) for (_, base, _), belief in beliefs if belief > 0.1)
        if (rest := 1 - sum(belief for _, belief in beliefs)) > 0.1:
            yield Link(word, "", rest)
    yield from (Link(word, base, 1.0) for base, word in pairs)


Option = tuple[Scheme, str, float]


def bases_by_stem(bases: Iterable[str]) -> dict[str, list[str]]:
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


def strengths_of(
    words: Mapping[str, list[Option]], given: Counter[Scheme], settled: set[str], rounds: int = ROUNDS
) -> dict[Scheme, float]:
    """The share of the words with its ending that a scheme explains, times the share of its matches that it wins.

    The second factor tells a scheme from its siblings: -ité matches many adjectives in -iste, but loses them.
    """
    matches = Counter(scheme for options in words.values() for scheme, _, _ in options) + given
    endings = Counter(word[-length:] for word in (*words, *settled) for length in range(1, len(word) + 1))
    endings[""] = len(words) + len(settled)
    strengths = {scheme: count / endings[""] for scheme, count in matches.items() if count > 1 or scheme in given}
    for _ in range(rounds):
        won: defaultdict[Scheme, float] = defaultdict(float, given)
        for options in words.values():
            for (scheme, _, _), belief in _beliefs(options, strengths):
                won[scheme] += belief
        strengths = {
            scheme: count / (endings[scheme.word_ending] + FEW_WORDS) * count / matches[scheme]
            for scheme, count in won.items()
            if count >= FEWEST_EXAMPLES or scheme in given
        }
    return strengths


def _beliefs(options: list[Option], strengths: Mapping[Scheme, float]) -> list[tuple[Option, float]]:
    """The share of each option; what is left is the belief that the word has no base."""
    weighed = [(option, option[2] * strengths[option[0]]) for option in options if option[0] in strengths]
    total = sum(weight for _, weight in weighed) + NO_BASE_SHARE
    return [(option, weight / total) for option, weight in weighed]
