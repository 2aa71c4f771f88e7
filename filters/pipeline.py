"""Run the chosen filters in order, the cheapest first. The first that objects gives the reason."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from filters.case import has_capitals
from filters.code import in_code
from filters.cues import Cue, cues_of, words_before
from filters.enumeration import in_enumeration
from filters.foreign_passage import among_foreign_words
from filters.fragment import is_fragment
from filters.hit import Hit, Judgement
from filters.kindred_language import in_kindred_language, page_strangeness
from filters.language import Language
from filters.reason import Reason
from filters.selection import select
from filters.window import window_around
from filters.word import Assessment, WordFilters
from filters.word_list import among_headwords, in_sorted_run
from filters.wrong_category import is_verb_form
from morphology.lexicon import Lexicon
from morphology.prediction import Base
from morphology.profile import Profile


class Filters:
    def __init__(self, profile: Profile, lexicon: Lexicon, selection: Iterable[str] = ()) -> None:
        self.active = select(selection)
        self.language = Language(profile, lexicon)
        self.words = WordFilters(self.language, self.active)

    def page(self, text: str) -> "PageFilters":
        """`text` is in NFC, a block a line."""
        return PageFilters(self, text)

    def assess(self, word: str, suffix: str, bases: Sequence[Base]) -> Assessment:
        return self.words.assess(word, suffix, bases)


class PageFilters:
    def __init__(self, filters: Filters, text: str) -> None:
        self._language, self._active, self._words = filters.language, filters.active, filters.words
        self._text = text
        self._beside_source: dict[str, bool] = {}

    def judge_word(self, word: str, hit: Hit) -> Judgement:
        if reason := self._objection(hit):
            return Judgement(reason.value)
        text, language = self._text, self._language
        before = words_before(text, hit)
        if Reason.WRONG_CATEGORY in self._active and is_verb_form(text[hit.start : hit.end], before[1], language):
            return Judgement(Reason.WRONG_CATEGORY.value)
        cues = cues_of(text, hit, before, language)
        if self._has_source_on_page(word):
            cues.append(Cue.SOURCE_ON_PAGE.value)
        return Judgement("", tuple(cues))

    def judge_base(self, hit: Hit) -> Judgement:
        return Judgement(reason.value if (reason := self._objection(hit)) else "")

    def _objection(self, hit: Hit) -> Reason | None:
        text, language, active = self._text, self._language, self._active
        if Reason.CODE in active and in_code(text, hit):
            return Reason.CODE
        if Reason.CASE in active and has_capitals(text, hit):
            return Reason.CASE
        window = window_around(text, hit)
        if Reason.FOREIGN_PASSAGE in active and among_foreign_words(window, hit.lang, language):
            return Reason.FOREIGN_PASSAGE
        if Reason.FRAGMENT in active and is_fragment(text, hit, language):
            return Reason.FRAGMENT
        if Reason.WORD_LIST in active and (in_sorted_run(window) or among_headwords(text, hit)):
            return Reason.WORD_LIST
        if Reason.ENUMERATION in active and in_enumeration(window, language):
            return Reason.ENUMERATION
        if Reason.KINDRED_LANGUAGE in active and in_kindred_language(window, lambda: self._strangeness, language):
            return Reason.KINDRED_LANGUAGE
        return None

    @cached_property
    def _strangeness(self) -> float:
        return page_strangeness(self._text, self._language)

    def _has_source_on_page(self, word: str) -> bool:
        if word not in self._beside_source:
            source = self._words.source_of(word)
            self._beside_source[word] = source not in word and source in self._text
        return self._beside_source[word]
