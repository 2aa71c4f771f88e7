"""Find the unknown forms that are sought."""

import re
from functools import lru_cache
from typing import NamedTuple

from filters.language.language import Language
from filters.word.known import is_known
from harvester.settings.targets import Targets
from morphology.lexicon.lexicon import Lexicon
from morphology.profile import Category, Profile

MAX_WORD = 64
"""A longer run of letters is no word."""
SHORTEST_WORD = 4
"""Of those that are sought whatever their ending. A shorter one has no room for a base and an affix."""

# Scripts beyond U+3000 put no spaces between words. Some marks, as in Devanagari, are part of a word but not of `\w`.
_LETTER = r"(?:[^\W\d_\u3001-\U0010ffff²³¹¼-¾]|[\u0300-\u036f\u0900-\u0963\u0981-\u0df3])"
WORD = re.compile(rf"{_LETTER}++(?:-{_LETTER}++)*+")

_MAX_ENCLITIC = 5
_GRAMMATICAL = {Category.OTHER, Category.ADVERB}


class Span(NamedTuple):
    start: int
    end: int


class UnknownForms:
    def __init__(self, profile: Profile, targets: Targets, language: Language, given: Lexicon) -> None:
        self._targets = targets
        self._profile = profile
        self._language = language
        self._reference = reference = language.lexicon
        self._lexicons = tuple({lexicon.key: lexicon for lexicon in (reference, given)}.values())
        endings = "|".join(map(re.escape, profile.suffixes))
        affixes = [rf"(?:{endings})(?:{re.escape(profile.plural)})?(?![^\W\d_])"] if targets.suffixes else []
        self.singular = lru_cache(20_000)(self._singular)
        self._affix = re.compile("." if targets.everything else "|".join([*affixes, *targets.prefixes]))

    def in_token(self, token: str) -> list[Span]:
        if not self._affix.search(token.lower()):
            return []
        words = (word for word in WORD.finditer(token) if len(word[0]) <= MAX_WORD)
        return [Span(word.start(), word.start() + size) for word in words if (size := self._unknown(word[0]))]

    def _singular(self, form: str) -> str:
        """That of a lower-case form with a wanted suffix, or nothing."""
        return found[0] if self._targets.suffixes and (found := self._profile.lemma_of(form)) else ""

    def without_enclitics(self, form: str) -> str:
        """*Ce requêtage-là*, *requêtez-les*, *requête-t-on*."""
        while (last := form.rpartition("-"))[0] and self._is_enclitic(last[2].lower()):
            form = last[0]
        return form

    def are_two_words(self, left: str, right: str) -> bool:
        """Inline elements that touch in the source are often set apart by a style sheet."""
        known = self._reference
        return min(len(left), len(right)) > 3 and left.lower() in known and right.lower() in known

    def _unknown(self, written: str) -> int:
        """The length of the unknown form, without its enclitics, or 0."""
        form = self.without_enclitics(written)
        singular = self.singular(lower := form.lower())
        if not (singular or (len(form) >= SHORTEST_WORD and self._targets.in_any_category(lower))):
            return 0
        known = (
            is_known(form, singular or lower, lexicon) or (form != written and is_known(written, written, lexicon))
            for lexicon in self._lexicons
        )
        return 0 if all(known) or (not singular and self._language.is_plainly_foreign(lower)) else len(form)

    def _is_enclitic(self, part: str) -> bool:
        if len(part) > _MAX_ENCLITIC or self._profile.lemma_of(part):
            return False
        return part in self._profile.elisions or not _GRAMMATICAL.isdisjoint(self._reference.categories(part))
