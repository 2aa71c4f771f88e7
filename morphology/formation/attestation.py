"""What is known of a would-be base: the lexicon, a dictionary, a frequency list or another language may have it."""

from functools import lru_cache

from morphology.formation.derivation import Features, Lexeme
from morphology.formation.shapes import Shapes
from morphology.guesser.analysis import OPEN_CLASSES
from morphology.lexicon.dictionaries import load_dictionary
from morphology.lexicon.frequencies import Frequencies
from morphology.lexicon.lexicon import Lexicon, unligated
from morphology.profile import Category, Profile

IN_USE = 2.0
"""The Zipf frequency from which a frequency list vouches for a word."""
LENT = 2.8
"""The same, for a word of the language that lends most."""
SHORTEST_UNLISTED = 4
"""Most shorter runs of letters are listed as something."""


class Attestations:
    def __init__(self, lexicon: Lexicon, profile: Profile) -> None:
        self.lexicon = lexicon
        self._infinitive = profile.infinitive_ending
        self._dictionary = load_dictionary(profile)
        self.shapes = Shapes(lexicon, self._dictionary)
        self._grammatical = frozenset(profile.stop_words + profile.determiners + profile.foreign_stop_words)
        self.zipf = Frequencies((profile.language,), "best").zipf
        self.lent_zipf = Frequencies(profile.foreign_languages[:1], "best").zipf
        self.categories = lru_cache(4_000)(self._categories)
        self.outside = lru_cache(4_000)(self._outside)

    def known(self, base: str) -> Features:
        """The features of a lemma of the lexicon."""
        zipf = self.zipf(base)
        return {"known": 1.0, "base-frequency": zipf / 5, "base-unused": float(not zipf)}

    def lexemes(self, form: str) -> list[Lexeme]:
        """Those of the lexicon. It may spell œ with two letters, and the lemma keeps the form's spelling."""
        readings = self.lexicon.readings(form) if form in self.lexicon else ()
        return sorted(
            {Lexeme(lemma.replace("oe", "œ") if "œ" in form else lemma, one.category) for lemma, one in readings}
        )

    def is_name(self, word: str) -> bool:
        return word.title() in self._dictionary or word.title() in self.lexicon

    def is_listed(self, word: str) -> bool:
        return word in self._dictionary

    def _categories(self, lemma: str) -> tuple[Category, ...]:
        """Those under which it is a lemma."""
        if lemma not in self.lexicon:
            return ()
        found = {paradigm.category for other, paradigm in self.lexicon.readings(lemma) if other == unligated(lemma)}
        return tuple(category for category in OPEN_CLASSES if category in found)

    def _is_present_tense(self, form: str) -> bool:
        """A dictionary lists every form of its verbs, and the one that ends like a noun is no base."""
        ending = self._infinitive
        return len(ending) > 1 and form.endswith(ending[0]) and form + ending[1:] in self._dictionary

    def _outside(self, base: str) -> Features:
        """The features of a word that the lexicon lacks. Empty if nothing vouches for it."""
        if base in self._grammatical or len(base) < SHORTEST_UNLISTED - 1:
            return {}
        here, abroad = self.zipf(base), self.lent_zipf(base)
        if abroad < LENT and self._is_present_tense(base):
            return {}
        if base in self._dictionary:
            return {"listed": 1.0, "outside-frequency": here / 5}
        bar = 1.0 * (len(base) < SHORTEST_UNLISTED)
        if abroad >= LENT + bar and abroad > here:
            return {"lent": 1.0, "outside-frequency": max(here, abroad - 1.5) / 5}
        return {"in-use": 1.0, "outside-frequency": here / 5} if here >= IN_USE + bar else {}
