"""All that the filters know of a language: its profile as sets, its lexicon and its word frequencies."""

from collections.abc import Iterable
from functools import cached_property, lru_cache
from pathlib import Path

from filters.language.neighbours import Neighbours
from filters.language.spellings import Spellings
from morphology.lexicon.dictionaries import load_dictionary
from morphology.lexicon.frequencies import Frequencies
from morphology.lexicon.lexicon import Lexicon
from morphology.profile import Category, Profile

CURRENT = 2.5
"""The Zipf frequency from which a word outside the lexicon is in current use: once in three million words."""
COMMON_ABROAD = 3.0


class Language:
    def __init__(self, profile: Profile, lexicon: Lexicon, dictionaries: Iterable[Path] = ()) -> None:
        self._dictionaries = tuple(dictionaries)
        self.profile = profile
        self.lexicon = lexicon
        self.stop_words = frozenset(profile.stop_words)
        # One-letter words belong to too many languages to speak for this one.
        self.telling_stop_words = frozenset(word for word in profile.stop_words if len(word) > 1)
        self.foreign_stop_words = frozenset(profile.foreign_stop_words) - self.stop_words
        self.kindred_stop_words = frozenset(profile.kindred_stop_words) - self.stop_words
        self.determiners = frozenset(profile.determiners)
        self.verb_markers = frozenset(profile.verb_markers)
        self.grammatical_words = self.stop_words | self.determiners | self.verb_markers
        self.productive_suffixes = profile.productive_suffixes or profile.suffixes
        self.prefixes = frozenset(profile.prefixes + profile.combining_forms)
        self.accented = {letter: group for group in profile.accents for letter in group}
        self._endings = tuple(suffix + number for suffix in profile.suffixes for number in ("", profile.plural))
        self.own = Frequencies((profile.language,), "best")
        self.lender = Frequencies(profile.foreign_languages[:1], "best")
        self.others = Frequencies(profile.foreign_languages[1:], "small")
        self.is_strange = lru_cache(maxsize=30_000)(self._is_strange)
        self.is_foreign = lru_cache(maxsize=20_000)(self._is_foreign)
        self.has = lru_cache(maxsize=20_000)(lexicon.__contains__)
        self.categories = lru_cache(maxsize=20_000)(lexicon.categories)

    @cached_property
    def neighbours(self) -> Neighbours:
        return Neighbours(self.profile, self.lexicon, self.own)

    @cached_property
    def spellings(self) -> Spellings:
        return Spellings(self.profile, self.lexicon, self.own)

    @cached_property
    def dictionary(self) -> Lexicon:
        """The current words, of which the lexicon may lack many."""
        return load_dictionary(self.profile, self._dictionaries)

    def knows(self, word: str) -> bool:
        return word in self.lexicon or self.is_established(word)

    def is_established(self, word: str) -> bool:
        return (
            self.profile.established is not None and "-" not in word and self.own.zipf(word) >= self.profile.established
        )

    def is_plainly_foreign(self, form: str) -> bool:
        """A common word of the lending language, and no more. A verb made from one may be spelt like another."""
        if self.lender.zipf(form) < COMMON_ABROAD or not self.is_foreign(form):
            return False
        ending = self.profile.infinitive_ending
        return form not in self.dictionary and not (ending and form.endswith(ending))

    def may_be(self, word: str, category: Category) -> bool:
        """A word that is known without a category, as in a plain list, may be of any."""
        categories = self.categories(word) - {Category.OTHER}
        return category in categories if categories else self.knows(word) and word not in self.stop_words

    def has_suffix(self, form: str) -> bool:
        return form.endswith(self._endings)

    def home_or_lent_zipf(self, word: str) -> float:
        return max(self.own.zipf(word), self.lender.zipf(word))

    def foreign_zipf(self, word: str) -> float:
        return max(self.lender.zipf(word), self.others.zipf(word))

    def _is_strange(self, word: str) -> bool:
        """Neither current nor borrowed. Words with a wanted suffix are spared: a text may be full of coinages."""
        if not (word.islower() and word.isalpha()) or word in self.lexicon or self.has_suffix(word):
            return False
        return self.own.zipf(word) < CURRENT and self.lender.zipf(word) < CURRENT

    def _is_foreign(self, word: str) -> bool:
        return word not in self.stop_words and self.foreign_zipf(word) - self.own.zipf(word) >= 0.8
