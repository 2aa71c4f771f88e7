"""Base prediction: the word that a new word was built from, and the forms that would prove it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from morphology.cache import digest
from morphology.endings import Endings, Example, Smoothing, cached_endings
from morphology.errors import InputError
from morphology.formation.inflection import Inflector
from morphology.formation.pairs import Pair
from morphology.formation.schemes import Link, Scheme, bases_by_stem, coincidence_odds, link
from morphology.lexicon.lexicon import Lexicon, unligated
from morphology.lexicon.paradigm import Paradigm
from morphology.profile import Category, Profile

VERSION = 3
"""Part of the cache keys: raise it when learning changes."""
NO_BASE = ""
SCHEME_SMOOTHING = Smoothing(caution=3)
COINAGE_SMOOTHING = Smoothing(caution=12)
FORMS_TO_IDENTIFY = 3
LEAST_SCORE = 0.01


@dataclass(frozen=True, slots=True)
class Base:
    lemma: str
    score: float
    """The probability that this is the base. What the bases leave of 1 is the chance that the word has none."""
    forms: tuple[str, ...]
    """The forms that can stand for this lemma only, and so confirm it."""
    known: bool


class BasePredictor:
    """Predicts by analogy with the lexicon's own derivations, and with the given (base, word) pairs."""

    def __init__(self, lexicon: Lexicon, profile: Profile, pairs: Iterable[Pair] = ()) -> None:
        self._lexicon = lexicon
        self._profile = profile
        self._category = profile.base_category
        self._pairs = sorted(set(pairs))
        self._given = defaultdict(list)
        for base, word in self._pairs:
            self._given[word].append(base)
        self._key = digest(VERSION, lexicon.morphology_key, profile.base_category, profile.word_category, self._pairs)
        self._inflector = Inflector(lexicon, self._category)
        self._schemes: dict[str, Endings] = {}
        self._coinages: dict[str, Endings] = {}
        for suffix in profile.suffixes:
            if len(suffix) > 1:
                self._schemes_for(suffix)

    def predict(self, word: str, limit: int = 3) -> list[Base]:
        """The likeliest bases of a word, best first."""
        word = word.lower()
        word = found[0] if (found := self._profile.lemma_of(word)) else word
        weights = self._base_weights(word)
        total = sum(weights.values())
        weights.pop(NO_BASE, None)
        ranked = sorted(weights, key=lambda lemma: (-weights[lemma], lemma))[:limit]
        return [
            self.base(lemma, weights[lemma] / total, word)
            for rank, lemma in enumerate(ranked)
            if not rank or weights[lemma] / total >= LEAST_SCORE
        ]

    def coin(self, base: str) -> list[tuple[str, float]]:
        """The words that the profile's suffixes may build on a base, each with the share of like bases that have it."""
        coined: dict[str, float] = {}
        for suffix in self._profile.suffixes:
            for outcome, share in self._coinages_for(suffix).outcomes(base):
                word_ending, _, base_ending = outcome.partition("\t")
                word = base.removesuffix(base_ending) + word_ending
                if word_ending and word.endswith(suffix) and share >= LEAST_SCORE:
                    coined[word] = max(share, coined.get(word, 0.0))
        return sorted(coined.items(), key=lambda item: (-item[1], item[0]))

    def _base_weights(self, word: str) -> dict[str, float]:
        if word in self._given:
            return dict.fromkeys(self._given[word], 1.0)
        weights: defaultdict[str, float] = defaultdict(float)
        if not word[-2:].isalpha():
            return weights
        outcomes = self._schemes_for(word).outcomes(unligated(word))
        derived = sum(share for outcome, share in outcomes if outcome != NO_BASE)
        for outcome, share in outcomes:
            word_ending, _, base_ending = outcome.partition("\t")
            stem = word.removesuffix(word_ending)
            if outcome == NO_BASE:
                weights[NO_BASE] += share
            elif len(stem) > 1 or self._is_known(stem + base_ending):
                lemma, odds = self._identify(stem + base_ending, len(stem), share / derived)
                weights[lemma] += share * odds
        weights.pop(word, None)
        return weights

    def _identify(self, lemma: str, stem_length: int, share: float) -> tuple[str, float]:
        """The lemma that a scheme's output stands for, and how much the lexicon speaks for it.

        The costlier tests are kept for the schemes that have a fair `share` of the word's derivations.
        """
        if self._is_known(lemma):
            return lemma, coincidence_odds(stem_length)
        if share >= 0.1 and (real := self._owner(self._inflector.forms(lemma))):
            return real, coincidence_odds(stem_length) / 4
        if share >= 0.002 and (head := self._inflector.head(lemma)):
            prefix = lemma.removesuffix(head)
            odds = coincidence_odds(stem_length - len(prefix))
            usual = prefix.endswith("-") or prefix in self._profile.prefixes
            return lemma, max(1.0, odds / (4 if usual else 30))
        return lemma, self._inflector.familiarity(lemma)

    def _is_known(self, lemma: str) -> bool:
        return self._paradigm(lemma) is not None

    def _paradigm(self, lemma: str) -> Paradigm | None:
        found = self._lexicon.paradigm(lemma, self._category)
        return found or (None if (plain := unligated(lemma)) == lemma else self._paradigm(plain))

    def _owner(self, forms: Sequence[str]) -> str | None:
        """The known lemma that has three of these forms: *déblaie*, *déblaient* and *déblaiera* are *déblayer*."""
        listed = self._lexicon.readings_among(forms)
        if len(listed) < FORMS_TO_IDENTIFY:
            return None
        owners = Counter(
            lemma for readings in listed.values() for lemma, paradigm in readings if paradigm.category is self._category
        )
        return next((lemma for lemma, count in owners.most_common(1) if count >= FORMS_TO_IDENTIFY), None)

    def base(self, lemma: str, score: float, word: str) -> Base:
        """A lemma of the base category, known or not, with the forms that would confirm it as the base of `word`."""
        plain = unligated(lemma)
        paradigm = self._paradigm(lemma)
        forms: list[str] = []
        for spelling in dict.fromkeys([lemma, plain]):
            fits = paradigm and spelling.endswith(paradigm.ending)
            forms += paradigm.forms(spelling) if paradigm and fits else self._inflector.forms(spelling)
        listed = self._lexicon.readings_among(forms)
        ambiguous = {form for form, readings in listed.items() if not self._is_telling(readings, plain)}
        ambiguous |= {word, word + self._profile.plural}
        telling = [form for form in forms if form not in ambiguous]
        return Base(lemma, round(score, 4), tuple(telling), paradigm is not None)

    def _is_telling(self, readings: list[tuple[str, Paradigm]], lemma: str) -> bool:
        """*Affiche* is also a noun, and *étaient* is seldom a form of *étayer*: neither proves anything."""
        for other, paradigm in readings:
            # Nearly any adjective can serve as a noun without becoming another word.
            converted = self._category is Category.ADJECTIVE and paradigm.category is not Category.OTHER
            if not converted and (paradigm.category is not self._category or unligated(other) != lemma):
                return False
        return True

    def _schemes_for(self, word: str) -> Endings:
        """Schemes are learned by the last two letters, so that any suffix works and only those in use cost time."""
        tail = word[-2:]

        def examples() -> Iterator[Example]:
            for derived, base, weight in self._links(tail):
                scheme = Scheme.between(base, derived)
                yield Example(derived, "\t".join(scheme) if base else NO_BASE, len(scheme[0]) if base else 0, weight)

        if tail not in self._schemes:
            self._schemes[tail] = cached_endings("schemes", f"{self._key} {tail}", examples, SCHEME_SMOOTHING)
        return self._schemes[tail]

    def _coinages_for(self, suffix: str) -> Endings:
        def examples() -> Iterator[Example]:
            unused = dict.fromkeys(self._lemmas[0], 1.0)
            for word, base, weight in self._links(suffix):
                if base:
                    scheme = Scheme.between(base, word)
                    unused[base] = unused.get(base, 1.0) - weight
                    yield Example(base, "\t".join(scheme), len(scheme.base_ending), weight)
            yield from (Example(base, NO_BASE, 0, weight) for base, weight in unused.items() if weight > 0.1)

        if suffix not in self._coinages:
            self._coinages[suffix] = cached_endings("coinages", f"{self._key} {suffix}", examples, COINAGE_SMOOTHING)
        return self._coinages[suffix]

    def _links(self, ending: str) -> Iterator[Link]:
        pairs = [pair for pair in self._pairs if pair[1].endswith(ending)]
        return link((word for word in self._lemmas[1] if word.endswith(ending)), self._by_stem, pairs)

    @cached_property
    def _by_stem(self) -> dict[str, list[str]]:
        return bases_by_stem(self._lemmas[0])

    @cached_property
    def _lemmas(self) -> tuple[list[str], list[str]]:
        bases, words = (
            [lemma for lemma in self._lexicon.lemmas(category) if lemma.isalpha() and lemma.islower()]
            for category in (self._category, self._profile.word_category)
        )
        if not bases:
            raise InputError(f"the lexicon has no word tagged as {self._category}, so no base can be predicted")
        return bases, words
