"""How readily each affix makes new words, by the measures of Baayen (1992), from a frequency list."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from morphology.formation.analyser import Analyser
from morphology.guesser.analysis import OPEN_CLASSES
from morphology.lexicon.lexicon import Lexicon
from morphology.profile import Profile
from morphology.progress import Progress, tracked

SHORTEST_STEM = 3


class Member(NamedTuple):
    """A word that an affix has made, with the tokens of one of its forms."""

    affix: str
    lemma: str
    tokens: int
    is_new: bool


@dataclass(frozen=True, slots=True)
class Productivity:
    affix: str
    tokens: int
    types: int
    hapaxes: int
    new_types: int
    p: float
    """Hapaxes over tokens: the chance that the next token with this affix is a word not met before."""
    growth: tuple[tuple[int, float], ...]
    """The types to expect among 100, 1,000… of its tokens, and among them all."""


def with_hyphens(suffixes: Iterable[str], prefixes: Iterable[str]) -> list[str]:
    return [*(f"-{one}" for one in suffixes), *(f"{one}-" for one in prefixes)]


class Affixes:
    """The affixes to measure, each written with its hyphen."""

    def __init__(self, profile: Profile, affixes: Iterable[str] = ()) -> None:
        """By default, the living affixes of the profile."""
        suffixes = {*profile.suffixes, *(one for category in OPEN_CLASSES for one in profile.suffixes_of(category))}
        every = with_hyphens(suffixes, profile.prefixes + profile.combining_forms)
        self.names = sorted(set(affixes) or set(every))
        self._profile = profile

    def spelt_in(self, lemma: str) -> list[str]:
        return [
            affix
            for affix in self.names
            if (lemma.startswith(affix[:-1]) if affix.endswith("-") else lemma.endswith(affix[1:]))
            and len(lemma) - len(affix) + 1 >= SHORTEST_STEM
        ]

    def covering(self, affix: str) -> list[str]:
        """A word in -isation is also one in -ation. But -on is another suffix, and so is -ier beside -ifier."""
        is_longer_form = affix.startswith("-") and affix[1:] not in self._profile.verb_suffixes
        return [
            one
            for one in self.names
            if one == affix or (is_longer_form and one[0] == "-" and len(one) > len("-on") and affix.endswith(one[1:]))
        ]

    def by_spelling(self, counts: Mapping[str, int], lexicon: Lexicon) -> Iterator[Member]:
        """The words that the lexicon lacks. A bare list gives nothing to filter them by, so all are believed."""
        for form in counts:
            if form not in lexicon:
                singular = form.removesuffix(self._profile.plural)
                for affix in dict.fromkeys(self.spelt_in(form) + self.spelt_in(singular)):
                    is_plural = singular in counts if affix.endswith("-") else not form.endswith(affix[1:])
                    yield Member(affix, singular if is_plural else form, counts[form], True)

    def by_analysis(self, counts: Mapping[str, int], lexicon: Lexicon, progress: Progress) -> Iterator[Member]:
        """The lexicon's words, each under the affix that was added last: *lavage* counts for -age, and *image* not."""
        lemmas = Counter[str]()
        for form, count in counts.items():
            if own := {lemma for lemma, paradigm in lexicon.readings(form) if paradigm.category in OPEN_CLASSES}:
                lemmas[form if form in own else min(own, key=lambda lemma: (-counts.get(lemma, 0), lemma))] += count
        analyser = Analyser(lexicon, self._profile)
        for lemma in tracked(list(filter(self.spelt_in, lemmas)), "Analysing", progress):
            if (base := analyser.base_of(lemma)) is not None:
                yield from (Member(affix, lemma, lemmas[lemma], False) for affix in self.covering(base.affix))


def productivity(members: Iterable[Member]) -> list[Productivity]:
    """The affixes with most hapaxes come first, since P alone favours the rarest."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    new = defaultdict(set)
    for affix, lemma, tokens, is_new in members:
        counts[affix][lemma] += tokens
        if is_new:
            new[affix].add(lemma)
    measured = (_measured(affix, +types, len(new[affix])) for affix, types in counts.items() if types.total())
    return sorted(measured, key=lambda one: (-one.hapaxes, -one.types, one.affix))


def _measured(affix: str, types: Counter[str], new_types: int) -> Productivity:
    tokens, spectrum = types.total(), Counter(types.values())
    sizes = [*(10**power for power in range(2, len(str(tokens - 1)))), tokens]
    # Binomial interpolation: a type with m tokens is missed by a sample with the chance (1 - n/N) ** m.
    growth = tuple(
        (size, round(sum(many * (1 - (1 - size / tokens) ** times) for times, many in spectrum.items()), 1))
        for size in sizes
    )
    return Productivity(affix, tokens, len(types), spectrum[1], new_types, spectrum[1] / tokens, growth)
