"""The bases from which a suffix, or a conversion, may have made a word."""

from collections.abc import Callable, Iterator
from itertools import product

from morphology.formation.attestation import IN_USE, Attestations
from morphology.formation.derivation import Features, Lexeme, Process, Step
from morphology.formation.rules import LONGEST_SUFFIX, SHORTEST_STEM, Rules, may_derive
from morphology.formation.shapes import NAME
from morphology.guesser.analysis import OPEN_CLASSES
from morphology.profile import Category, Profile
from morphology.spelling import is_vowel

Derivable = Callable[[Lexeme], Features]
"""The features of a base that no list has, but that is well formed itself. Empty if it is not."""

STRONG_RULE = -4.0
"""Only a rule with this log-strength may posit a base that the lexicon lacks."""
POSITED = 3
"""And only so many of an ending's rules may posit one that no list has."""


class Suffixation:
    def __init__(self, rules: Rules, words: Attestations, profile: Profile) -> None:
        self._rules = rules
        self._words = words
        self._profile = profile
        self._usual = {
            category: tuple(sorted(profile.suffixes_of(category), key=len, reverse=True)) for category in OPEN_CLASSES
        }
        self._base_endings = ("", *profile.stem_endings, *filter(None, [profile.infinitive_ending]))
        self._accented = {letter: group for group in profile.accents for letter in group if is_vowel(letter)}

    def steps(self, word: Lexeme, derivable: Derivable | None, *, only_known: bool = False) -> list[Step]:
        """One for each base and category, by the lexicon's rules or else by the profile's suffixes."""
        found: dict[tuple[str, Category], Step] = {}
        for step in (*self._by_rule(word, derivable, only_known), *self._by_stem(word, only_known)):
            is_own_form = word.category is Category.VERB and self._is_form_of(step, word.lemma)
            if may_derive(word.lemma, step.base) and not is_own_form:
                earlier = found.setdefault(step[:2], step)
                if "any-stem" in step.features:
                    earlier.features["any-stem"] = 1.0
        return [*found.values(), *self._from_participle(word)]

    def _from_participle(self, word: Lexeme) -> Iterator[Step]:
        """An adjective or a noun that is spelt as a form of a known verb. No verb is read as coming from those."""
        if word.category is not Category.VERB and word.lemma.endswith(self._profile.participle_endings):
            for verb in sorted(
                {one for one, its in self._words.lexicon.readings(word.lemma) if its.category is Category.VERB}
            ):
                if not may_derive(word.lemma, verb):
                    features = self._words.known(verb) | {"participle": 1.0}
                    yield Step(verb, Category.VERB, Process.CONVERSION, "", features)

    def _is_form_of(self, step: Step, verb: str) -> bool:
        """A participle is no base of its verb. Nor is a form that a dictionary lists, as *booste* is listed."""
        base, words = step.base, self._words
        if "known" in step.features:
            is_participle = base.endswith(self._profile.participle_endings)
            return is_participle and any(lemma == verb for lemma, _ in words.lexicon.readings(base))
        stem = verb.removesuffix(self._profile.infinitive_ending)
        return base != stem and base.startswith(stem) and words.lent_zipf(base) < max(words.zipf(base), IN_USE)

    def _by_rule(self, word: Lexeme, derivable: Derivable | None, only_known: bool) -> Iterator[Step]:
        lemma, words = word.lemma, self._words
        for cut in range(len(lemma) - 1, max(SHORTEST_STEM, len(lemma) - LONGEST_SUFFIX) - 1, -1):
            if not (rules := self._rules.suffixes.get((lemma[cut:], word.category))):
                continue
            stems = self._spellings(lemma[:cut])
            for rank, (ending, category, strength) in enumerate(rules):
                base = ""
                for stem in stems:
                    if category in words.categories(stem + ending):
                        base = stem + ending
                        break
                features = words.known(base) if base else {}
                if (
                    not (base or only_known)
                    and strength >= STRONG_RULE
                    and not words.categories(base := stems[0] + ending)
                ):
                    features = words.outside(base) or (
                        derivable(Lexeme(base, category)) if derivable and rank < POSITED else {}
                    )
                    features = features or ({"unattested": 1.0} if rank < POSITED else {})
                    features = features and features | words.shapes.features(stems[0], ending, category)
                    features |= {"inflected-base": 1.0} if features and base in words.lexicon else {}
                if features:
                    yield self._step(
                        word, base, category, cut, {**features, "rule": 1.0, "rule-strength": strength / 5}
                    )

    def _by_stem(self, word: Lexeme, only_known: bool) -> Iterator[Step]:
        """A living suffix goes on any stem, a name and a borrowed word included, whatever the lexicon has seen."""
        lemma, profile, words = word.lemma, self._profile, self._words
        conversion = (profile.infinitive_ending,) if word.category is Category.VERB else ()
        for suffix in filter(lemma.endswith, (*self._usual[word.category], *conversion)):
            cut = len(lemma) - len(suffix)
            for stem in self._stems(lemma[:cut], suffix):
                for number, base in enumerate(stem + ending for ending in self._base_endings):
                    shape = {"any-stem": 1.0, "stem-alone": 1.0, "bare-stem": float(not number)}
                    for category in words.categories(base):
                        yield self._step(word, base, category, cut, words.known(base) | shape)
                    if only_known or base in words.lexicon:
                        continue
                    if suffix in conversion and words.is_name(base):
                        yield self._step(word, base.title(), Category.NOUN, cut, {"name": 1.0} | shape)
                    elif number < 2 and (outside := words.outside(base)):
                        yield self._step(word, base, Category.NOUN, cut, outside | shape)
            if suffix in profile.name_suffixes and cut > SHORTEST_STEM and not only_known:
                yield from self._from_names(word, suffix)

    def _from_names(self, word: Lexeme, suffix: str) -> Iterator[Step]:
        """Few names are listed, so the others are rebuilt with the endings that listed ones have."""
        cut, words = len(word.lemma) - len(suffix), self._words
        for number, written in enumerate(self._stems(word.lemma[:cut], suffix)):
            for stem, ending in product(self._spellings(written), ("", *self._profile.name_endings)):
                features = words.shapes.features(stem, ending, NAME)
                if (is_listed := words.is_name(stem + ending)) or features[f"{NAME}-ending:3"] or not ending:
                    features |= {"name": 1.0} if is_listed else {f"unknown-name:{suffix}": 1.0}
                    features |= {f"name+{ending}": 1.0, "name-respelt": float(stem != written), "name-cut": number}
                    yield self._step(word, (stem + ending).title(), Category.NOUN, cut, features)

    def _stems(self, stem: str, suffix: str) -> list[str]:
        """Also without the doubled consonant or the vowel that the suffix may have brought, as in *rangeage*."""
        if len(stem) < SHORTEST_STEM:
            return []
        added = stem[-1] == stem[-2] or (is_vowel(stem[-1]) and suffix)
        return [stem, stem[:-1]] if added and len(stem) > SHORTEST_STEM else [stem]

    def _spellings(self, stem: str) -> list[str]:
        """The stem, then with other accents on its last vowel, as in *règle* and *régler*."""
        for place in range(len(stem) - 1, max(len(stem) - 4, -1), -1):
            if letters := self._accented.get(stem[place]):
                return [stem, *(stem[:place] + one + stem[place + 1 :] for one in letters if one != stem[place])]
        return [stem]

    def _step(self, word: Lexeme, base: str, category: Category, cut: int, features: Features) -> Step:
        lemma, infinitive = word.lemma, self._profile.infinitive_ending
        # A rule such as -ie/-ique only sees *que*, since the base has the *i* too.
        usual = next(
            (one for one in self._usual[word.category] if lemma.endswith(one) and len(one) <= len(lemma) - cut + 1), ""
        )
        # A verb that adds only its inflection to its base, or a doubled consonant too, has no suffix.
        converts = word.category is Category.VERB and len(lemma) - min(cut, len(base)) <= len(infinitive) + 1
        converts = converts and len(base) - cut <= 1
        shape = {
            "conversion" if converts else "suffix": 1.0,
            "usual-suffix": float(bool(usual) and len(usual) >= len(lemma) - cut - 1),
            "suffix-length": min(len(lemma) - cut, 6) / 3,
            "letters-lost": max(len(base) - cut, 0) / 2,
            "short-stem": max(6 - cut, 0) / 2,
            f"from:{category}:{word.category}": 1.0,
        }
        if shape["usual-suffix"] and base.islower():
            shape[f"-{usual}:{category}:{base[len(lemma) - len(usual) :]}"] = 1.0
        lost = next((one for one in self._usual[category] if base.endswith(one) and len(base) - len(one) < cut + 1), "")
        # Two words that each add a suffix to one stem are more often siblings than base and word.
        shape |= {f"replaces:-{lost}": 1.0} if len(lost) > 1 and len(base) > cut + 1 else {}
        shape |= {"as-long": float(len(base) == len(lemma))}
        if converts:
            return Step(base, category, Process.CONVERSION, "", features | shape)
        return Step(
            base, category, Process.SUFFIX, f"-{usual if shape['usual-suffix'] else lemma[cut:]}", features | shape
        )
