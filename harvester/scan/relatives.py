"""Which words of a page may be forms of an unknown form's base, by the language alone."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from filters.language.language import Language
from harvester.scan.unknown import MAX_WORD, SHORTEST_WORD, UnknownForms
from harvester.settings.targets import Targets
from morphology.guesser.analysis import OPEN_CLASSES
from morphology.profile import Profile
from morphology.spelling import unaccented

_SHORTEST_STEM, _LONGEST_SUFFIX = 3, 5
_LONGEST_ENDING = 9
"""A suffix and an inflection together."""
_UNSTABLE = 2
"""Letters before a suffix that the base may lack, as *verdir* lacks the *ss* of *verdissage*."""


class Kin(NamedTuple):
    """How the relatives of a form are recognised."""

    stem: str
    others: frozenset[str]
    """Those that lack the stem: *boit* for *buvage*, *couches* for *surcouche*."""
    own: tuple[str, ...]
    """The word's own singular and plural, which prove nothing."""
    any_category: bool

    def has_stem(self, word: str) -> bool:
        """Only the stem's end may take other accents, as in *achèvement* and *achever*."""
        begins = word.startswith(self.stem[:-_UNSTABLE]) and unaccented(word).startswith(unaccented(self.stem))
        return begins and word not in self.own


class Relatives:
    def __init__(self, profile: Profile, targets: Targets, language: Language, unknown: UnknownForms) -> None:
        self._profile = profile
        self._targets = targets
        self._language = language
        self._unknown = unknown
        self._suffixes = sorted({*profile.suffixes, *language.profile.productive_suffixes}, key=len, reverse=True)
        self._any_suffix = sorted({one for pos in OPEN_CLASSES for one in profile.suffixes_of(pos)}, key=len)[::-1]
        self.kin = lru_cache(20_000)(self._kin)
        self.base_form = lru_cache(20_000)(self._base_form)

    def _kin(self, form: str) -> Kin:
        word = self._unknown.singular(form) or form
        stems, others = [], set[str]()
        if self._unknown.singular(form):
            whole = word[: len(word) - min(len(next(filter(word.endswith, self._suffixes), "")), _LONGEST_SUFFIX)]
            stems.append(word[: max(len(whole) - _UNSTABLE, _SHORTEST_STEM)])
            others |= self._verb_forms(whole)
        if any_category := self._targets.in_any_category(form):
            stems.append(self._stem_under_any_ending(form))
            others.update(self._heads(form))
        stem, own = min(stems, key=len), (word, word + self._profile.plural)
        apart = (one for one in others if not unaccented(one).startswith(unaccented(stem)) and one not in own)
        return Kin(stem, frozenset(apart), own, any_category)

    def _verb_forms(self, stem: str) -> set[str]:
        """All the forms of the known bases that have this stem somewhere in their table."""
        lexicon, category = self._language.lexicon, self._profile.base_category
        if len(stem) < _SHORTEST_STEM:
            return set()
        inflected = (stem + ending for ending in self._language.profile.verb_endings)
        bases = {reading for form in inflected for reading in lexicon.readings(form) if reading[1].category is category}
        return {form for lemma, paradigm in bases for form in paradigm.forms(lemma) if len(form) > _SHORTEST_STEM}

    def _stem_under_any_ending(self, form: str) -> str:
        # A suffix may be followed by a feminine and a plural.
        starts = [form.rfind(one, max(len(form) - len(one) - 3, 0)) for one in self._any_suffix]
        cut = min([len(self._profile.uninflected(form)), *(start - 1 for start in starts if start > 0)])
        return form[: max(cut, len(form) - _LONGEST_ENDING, SHORTEST_WORD)]

    def _heads(self, form: str) -> Iterator[str]:
        """The forms of the words that it ends in, after a prefix or the first part of a compound."""
        language, plural = self._language, self._profile.plural
        for cut in range(2, len(form) - _SHORTEST_STEM + 1):
            head, is_sure = form[cut:], form[cut - 1] == "-" or form[:cut] in language.prefixes
            if is_sure and head[0] != "-":
                yield from (head, head.removesuffix(plural), head + plural)
            if (is_sure or len(head) > SHORTEST_WORD) and head in language.lexicon:
                for lemma, paradigm in language.lexicon.readings(head):
                    yield from (one for one in paradigm.forms(lemma) if len(one) >= _SHORTEST_STEM)

    def _base_form(self, written: str, any_category: bool) -> str:
        """The form without its enclitics, or nothing if the lexicon has it under other categories only."""
        form = self._unknown.without_enclitics(written).lower()
        categories = () if any_category else self._language.categories(form)
        return form if len(form) <= MAX_WORD and (not categories or self._profile.base_category in categories) else ""
