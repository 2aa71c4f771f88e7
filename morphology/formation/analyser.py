"""The analyser of word formation: from any form to its lemma, its category, its base and the chain down to its root.

Every reading that the rules allow is listed, and a log-linear model ranks them against one another and against the
reading in which the word has no base at all.
"""

import tomllib
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from math import exp, log
from pathlib import Path
from typing import NamedTuple

from morphology.formation.attestation import Attestations
from morphology.formation.derivation import Derivation, Features, Lexeme, Process, Step
from morphology.formation.pairs import Pair
from morphology.formation.prefixation import Prefixation
from morphology.formation.rules import Rules
from morphology.formation.suffixation import Suffixation
from morphology.guesser.analysis import OPEN_CLASSES
from morphology.guesser.guesser import Guesser
from morphology.lexicon.lexicon import Lexicon
from morphology.profile import Category, Profile

WEIGHTS_FILE = Path(__file__).with_name("weights.toml")
WEIGHTS: Mapping[str, float] = tomllib.loads(WEIGHTS_FILE.read_text(encoding="utf-8"))

LEAST_GUESS = 0.04
LEAST_SCORE = 0.01
SHORT_PREFIX = len("dés-")
VERB_FIRST = 0.7
"""In log-odds. It is set and not fitted, since the lists of pairs take both orders of affixation at random."""
GIVEN = 30.0
"""The log-odds of a base that a list of pairs or a reviewer gives."""


_Found = tuple[Lexeme, Step | None, Features]


class Reading(NamedTuple):
    lexeme: Lexeme
    step: Step | None
    """None if the word has no base."""
    features: Features
    log_odds: float


@dataclass(frozen=True, slots=True)
class WordFormation:
    word: str
    lemma: str
    pos: Category
    bases: tuple[Derivation, ...]
    """Best first."""
    chain: tuple[str, ...]
    """The lemmas from the word down to its root."""


class Analyser:
    """Learns from the lexicon's own words, and from the given (base, word) pairs."""

    def __init__(self, lexicon: Lexicon, profile: Profile, pairs: Iterable[Pair] = ()) -> None:
        self._given = defaultdict(list)
        for base, word in (pairs := sorted(set(pairs))):
            self._given[word].append(base)
        self._profile = profile
        self._guesser = Guesser(lexicon, profile)
        self._words = Attestations(lexicon, profile)
        rules = Rules(lexicon, pairs)
        self._suffixation = Suffixation(rules, self._words, profile)
        self._prefixation = Prefixation(rules, self._words, profile)
        self._simple_steps = lru_cache(500)(self._find_simple_steps)
        self._new_heads = lru_cache(500)(self._find_new_heads)

    def analyse(self, word: str, limit: int = 3) -> WordFormation:
        """`word` may be any form, and the lexicon may have it or not."""
        readings = self.readings(word.lower(), capital=word[:1].isupper())
        lexeme = likeliest_lexeme(readings)
        bases = bases_among(readings)
        return WordFormation(word, *lexeme, tuple(bases[:limit]), self._chain(lexeme, readings))

    def base_of(self, word: str) -> Derivation | None:
        """Its best base, if that is likelier than its having none."""
        return _likely_base(self.readings(word))

    def readings(self, form: str, *, capital: bool = False) -> list[Reading]:
        """Every way to lemmatise and to derive a lower-case form, the likeliest first. A `capital` hints at a name."""
        lexemes = self._lexemes(form)
        found: list[_Found] = []
        for lexeme, guess in lexemes.items():
            found.append((lexeme, None, guess | self._as_simple(lexeme)))
            found += [
                (lexeme, step, guess | step.features) for step in self._suffixation.steps(lexeme, self._derivable)
            ]
        for lexeme, step in self._prefixation.steps(form, self._new_heads):
            # What the lexicon says of a form is not open to doubt.
            if form not in self._words.lexicon or lexeme in lexemes:
                listed = lexemes[lexeme] if form in self._words.lexicon else {}
                found.append((lexeme, self._past_invented_verb(step), step.features | listed))
        found = _without_invented_verbs(found)
        if set(form.split("-")[-2:-1]).intersection(self._profile.numerals):
            # What is counted has no singular, as in *entre-deux-tours*.
            found = [one for one in found if one[0].lemma == form] or found
        given = [
            (lexeme, self._given_step(lexeme, base, found))
            for lexeme in lexemes
            for base in self._given.get(lexeme.lemma, ())
        ]
        readings = [Reading(lexeme, step, step.features, GIVEN + _log_odds(lexemes[lexeme])) for lexeme, step in given]
        for lexeme, own, features in found:
            if own is None or lexeme.lemma not in self._given.get(own.base, ()):
                features = features | self._against_base(lexeme, own)
                features |= {"capital": 1.0} if capital and own and not own.base.islower() else {}
                log_odds = _log_odds(features) - VERB_FIRST * _went_on_the_verb(own, found)
                readings.append(Reading(lexeme, own, features, log_odds))
        return sorted(readings, key=lambda reading: -reading.log_odds)

    def readings_on_known_bases(self, lemma: str, categories: Iterable[Category]) -> list[Reading]:
        """Those of a lemma that posit no word outside the lexicon, which is several times quicker than `readings`."""
        lexemes = [Lexeme(lemma, category) for category in categories]
        steps = [(one, step) for one in lexemes for step in self._suffixation.steps(one, None, only_known=True)]
        steps += [(one, step) for one, step in self._prefixation.steps(lemma, None) if one in lexemes]
        found = [
            *((one, None, self._as_simple(one)) for one in lexemes),
            *((one, step, step.features | self._against_base(one, step)) for one, step in steps),
        ]
        return sorted((Reading(*one, _log_odds(one[2])) for one in found), key=lambda reading: -reading.log_odds)

    def _lexemes(self, form: str) -> dict[Lexeme, Features]:
        known = set(self._words.lexemes(form))
        if any(lexeme.category in OPEN_CLASSES for lexeme in known):
            return {
                lexeme: {f"listed:{lexeme.category}": 1.0, "listed-lemma": float(lexeme.lemma == form)}
                for lexeme in sorted(known)
                if lexeme.category in OPEN_CLASSES
            }
        shares: dict[Lexeme, float] = defaultdict(float)
        for guess in self._guesser.guess(form, LEAST_GUESS):
            shares[Lexeme(guess.lemma, guess.category)] += guess.score
        if len(infinitive := self._profile.infinitive_ending) and form.endswith(infinitive):
            shares.setdefault(Lexeme(form, Category.VERB), LEAST_GUESS)
        return {
            lexeme: {
                "guess": log(share) / 2,
                f"guessed:{lexeme.category}": 1.0,
                f"inflected:{lexeme.category}": float(lexeme.lemma != form),
            }
            | {"lemma-listed": float(self._words.is_listed(lexeme.lemma))}
            for lexeme, share in (shares or {Lexeme(form, Category.NOUN): LEAST_GUESS}).items()
        }

    def _as_simple(self, lexeme: Lexeme) -> Features:
        lemma, words = lexeme.lemma, self._words
        return {
            "simple": 1.0,
            "simple-length": min(len(lemma), 14) / 7,
            "simple-frequency": words.zipf(lemma) / 3,
            "simple-lent": min(max(words.lent_zipf(lemma) - words.zipf(lemma), 0), 1) * words.lent_zipf(lemma) / 3,
        }

    def _against_base(self, lexeme: Lexeme, step: Step | None) -> Features:
        """A word is seldom commoner than its base."""
        return (
            {"commoner-than-base": max(self._words.zipf(lexeme.lemma) - self._words.zipf(step.base.lower()), 0)}
            if step
            else {}
        )

    def _derivable(self, base: Lexeme) -> Features:
        best = self._best_simple_step(base)
        return {"derivable": 1.0, "derivable-odds": min(_log_odds(best.features), 8) / 4} if best else {}

    def _best_simple_step(self, word: Lexeme) -> Step | None:
        steps = (step for step in self._simple_steps(word) if "unattested" not in step.features and step.base.islower())
        return max(steps, key=lambda step: _log_odds(step.features), default=None)

    def _past_invented_verb(self, step: Step) -> Step:
        """A prefix can make a verb of a noun: *désosser* comes from *os*, and needs no *osser*."""
        if step.base_category is Category.VERB and "derivable" in step.features:
            inner = self._best_simple_step(Lexeme(step.base, Category.VERB))
            if inner and inner.process is Process.CONVERSION:
                return step._replace(base=inner.base, base_category=inner.base_category)
        return step

    def _find_simple_steps(self, word: Lexeme) -> list[Step]:
        """Those whose base some list has."""
        prefixed = (step for lexeme, step in self._prefixation.steps(word.lemma, None) if lexeme == word)
        return [*self._suffixation.steps(word, None), *prefixed]

    def _find_new_heads(self, form: str) -> list[tuple[Lexeme, Features]]:
        heads = []
        for lexeme, guess in self._lexemes(form).items():
            if vouched := self._words.outside(lexeme.lemma) or self._derivable(lexeme):
                heads.append((lexeme, vouched | {"new-head": 1.0, "guess": guess.get("guess", 0.0)}))
        return heads

    def _given_step(self, word: Lexeme, base: str, found: Iterable[_Found]) -> Step:
        if own := next((step for lexeme, step, _ in found if step and (lexeme, step.base) == (word, base)), None):
            return own
        category = next(iter(self._words.categories(base)), self._profile.base_category)
        if word.lemma.endswith(base):
            return Step(base, category, Process.PREFIX, word.lemma.removesuffix(base).rstrip("-") + "-", {"known": 1.0})
        suffix = max(filter(word.lemma.endswith, self._profile.suffixes_of(word.category)), key=len, default="")
        return Step(
            base, category, Process.SUFFIX if suffix else Process.CONVERSION, suffix and f"-{suffix}", {"known": 1.0}
        )

    def _chain(self, word: Lexeme, readings: list[Reading]) -> tuple[str, ...]:
        chain = [word.lemma]
        while (base := _likely_base(readings)) and base.lemma not in chain:
            chain.append(base.lemma)
            readings = (
                [one for one in self.readings(base.lemma) if one.lexeme == (base.lemma, base.pos)]
                if base.lemma.islower()
                else []
            )
        return tuple(chain)


def _without_invented_verbs(found: list[_Found]) -> list[_Found]:
    """No verb is posited if a known word follows a hyphen or a long prefix: *ultraviolence* has no *ultravioler*."""
    steps = [step for _, step, _ in found if step and step.process in (Process.PREFIX, Process.COMPOUND)]
    sure = (one.features for one in steps if "known" in one.features)
    if not any(
        "hyphen" in has or "hyphenated-compound" in has or ("usual-prefix" in has and has["long-prefix"] > 0.6)
        for has in sure
    ):
        return found
    return [
        (lexeme, step, features)
        for lexeme, step, features in found
        if not (step and step.process is Process.SUFFIX and step.base_category is Category.VERB)
        or step.features.keys().isdisjoint(("derivable", "unattested"))
    ]


def _went_on_the_verb(step: Step | None, found: Iterable[_Found]) -> bool:
    """A short prefix goes on verbs, so if that verb exists it is the base: *dédiabolisation* has *dédiaboliser*."""
    if not (step and step.process is Process.PREFIX and len(step.affix) <= SHORT_PREFIX):
        return False
    attested = (one for _, one, _ in found if one and not one.features.keys().isdisjoint(("known", "listed")))
    return any(one.process is Process.SUFFIX and one.base_category is Category.VERB for one in attested)


def _likely_base(readings: list[Reading]) -> Derivation | None:
    bases = bases_among(readings)
    return bases[0] if bases and 1 - sum(base.score for base in bases) < bases[0].score else None


def _log_odds(features: Features) -> float:
    return sum([WEIGHTS.get(name, 0.0) * value for name, value in features.items()])


def probabilities(readings: list[Reading]) -> list[float]:
    top = max((reading.log_odds for reading in readings), default=0.0)
    weights = [exp(reading.log_odds - top) for reading in readings]
    total = sum(weights)
    return [weight / total for weight in weights]


def likeliest_lexeme(readings: list[Reading]) -> Lexeme:
    shares: dict[Lexeme, float] = defaultdict(float)
    for reading, share in zip(readings, probabilities(readings), strict=True):
        shares[reading.lexeme] += share
    return max(shares, key=shares.__getitem__)


def bases_among(readings: list[Reading]) -> list[Derivation]:
    """Best first. Readings that name one base pool their shares."""
    shares: dict[str, float] = defaultdict(float)
    steps: dict[str, Step] = {}
    for reading, share in zip(readings, probabilities(readings), strict=True):
        if reading.step:
            shares[reading.step.base] += share
            steps.setdefault(reading.step.base, reading.step)
    ranked = sorted(shares, key=lambda base: -shares[base])
    return [
        Derivation(*steps[base][:4], round(shares[base], 4))
        for rank, base in enumerate(ranked)
        if not rank or shares[base] >= LEAST_SCORE
    ]
