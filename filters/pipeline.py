"""Run the chosen filters in order. The first that objects gives the reason."""

from collections.abc import Iterable, Sequence

from filters.case import has_capitals
from filters.code import in_code
from filters.foreign_passage import among_foreign_words
from filters.hit import Hit, Judgement
from filters.misspelling import simple_correction
from filters.reason import Reason
from filters.selection import select
from filters.word import Assessment
from filters.word_list import in_sorted_run
from morphology.lexicon import Lexicon
from morphology.prediction import Base
from morphology.profile import Profile


class Filters:
    def __init__(self, profile: Profile, lexicon: Lexicon, selection: Iterable[str] = ()) -> None:
        self.lexicon = lexicon
        self.active = select(selection)
        self.stop_words = frozenset(profile.stop_words)
        self.foreign_words = frozenset(profile.foreign_stop_words)

    def page(self, text: str) -> "PageFilters":
        return PageFilters(self, text)

    def assess(self, word: str, suffix: str, bases: Sequence[Base]) -> Assessment:
        if Reason.MISSPELLING in self.active and (meant := simple_correction(word, self.lexicon, self.stop_words)):
            return Assessment(Reason.MISSPELLING, f"for {meant}")
        return Assessment()


class PageFilters:
    def __init__(self, filters: Filters, text: str) -> None:
        self._filters = filters
        self._text = text

    def judge_word(self, word: str, hit: Hit) -> Judgement:
        return self.judge_base(hit)

    def judge_base(self, hit: Hit) -> Judgement:
        text, active = self._text, self._filters.active
        if Reason.CODE in active and in_code(text, hit):
            return Judgement(Reason.CODE)
        if Reason.CASE in active and has_capitals(text, hit):
            return Judgement(Reason.CASE)
        if Reason.FOREIGN_PASSAGE in active and among_foreign_words(text, hit, self._filters.foreign_words):
            return Judgement(Reason.FOREIGN_PASSAGE)
        if Reason.WORD_LIST in active and in_sorted_run(text, hit):
            return Judgement(Reason.WORD_LIST)
        return Judgement()
