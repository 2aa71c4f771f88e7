"""Run every context filter on a place in a page. Which objections count is decided later, when words are judged."""

from functools import cached_property

from filters.context.case import has_capitals
from filters.context.code import in_code
from filters.context.cues import cues_of, words_before
from filters.context.enumeration import in_enumeration
from filters.context.foreign_passage import among_foreign_words, is_foreign_block
from filters.context.fragment import is_fragment
from filters.context.hit import Hit
from filters.context.kindred_language import in_kindred_language, page_strangeness
from filters.context.signs import OBJECTIONS
from filters.context.verb_form import is_verb_form
from filters.context.window import window_around
from filters.context.word_list import among_headwords, in_sorted_run
from filters.language.language import Language
from filters.reason import Reason


class ContextFilters:
    def __init__(self, text: str, language: Language) -> None:
        """`text` is in NFC, a block a line."""
        self._text = text
        self._language = language
        self._block = 0, 0, False

    def signs(self, hit: Hit) -> int:
        """The objections to an unknown word, and its cues."""
        text, language = self._text, self._language
        before = words_before(text, hit)
        as_verb = OBJECTIONS[Reason.WRONG_CATEGORY] * is_verb_form(text[hit.start : hit.end], before[1], language)
        return self.objections(hit) | as_verb | cues_of(text, hit, before, language)

    def plain_objection(self, hit: Hit) -> int:
        """The first of the three that cost least to find: code, a name, or a whole block in another language."""
        if in_code(self._text, hit):
            return OBJECTIONS[Reason.CODE]
        if has_capitals(self._text, hit):
            return OBJECTIONS[Reason.CASE]
        if not self._block[0] < hit.start < self._block[1]:
            start, end = self._text.rfind("\n", 0, hit.start), self._text.index("\n", hit.start)
            self._block = start, end, is_foreign_block(self._text[start:end], self._language)
        return OBJECTIONS[Reason.FOREIGN_PASSAGE] * self._block[2]

    def objections(self, hit: Hit) -> int:
        """Those that hold against any word, a base included."""
        text, language = self._text, self._language
        window = window_around(text, hit)
        seen = (
            (Reason.CODE, in_code(text, hit)),
            (Reason.CASE, has_capitals(text, hit)),
            (Reason.FOREIGN_PASSAGE, among_foreign_words(window, hit.lang, language)),
            (Reason.FRAGMENT, is_fragment(text, hit, language)),
            (Reason.WORD_LIST, in_sorted_run(window) or among_headwords(text, hit)),
            (Reason.ENUMERATION, in_enumeration(window, language)),
            (Reason.KINDRED_LANGUAGE, in_kindred_language(window, lambda: self._strangeness, language)),
        )
        return sum([OBJECTIONS[reason] for reason, objects in seen if objects])

    @cached_property
    def _strangeness(self) -> float:
        return page_strangeness(self._text, self._language)
