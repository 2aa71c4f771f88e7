"""Reject words that stand among the stop words of another language."""

from filters.context.window import Window, rough_words
from filters.language.language import Language

CLOSE = 4
"""Words on each side that decide for a short quotation, or for a short sentence inside a foreign page."""


def among_foreign_words(window: Window, lang: str, language: Language) -> bool:
    return _leans_foreign(window, lang, language) and not _is_in_own_phrase(window, language)


def is_foreign_block(block: str, language: Language) -> bool:
    """It has several stop words of another language, and none of this one."""
    words = set(rough_words(block.lower()))
    return len(words & language.foreign_stop_words) >= 2 and words.isdisjoint(language.telling_stop_words)


def _leans_foreign(window: Window, lang: str, language: Language) -> bool:
    foreign = language.foreign_stop_words & window.words
    if not foreign:
        return _is_declared_foreign(window, lang, language)
    close = set(map(str.lower, window.nearest(CLOSE)))
    lead = len(close & language.foreign_stop_words) - len(close & language.telling_stop_words)
    if abs(lead) >= 2:
        return lead > 0
    return len(foreign) > len(language.telling_stop_words & window.words)


def _is_in_own_phrase(window: Window, language: Language) -> bool:
    """A title or a cell may be all that a page has translated: a known word, a determiner, then this one."""
    phrase = [word.lower() for word in window.before[-2:]]
    if len(phrase) < 2 or phrase[1] not in language.determiners or phrase[0] in language.foreign_stop_words:
        return False
    return len(phrase[0]) > 3 and phrase[0] in language.lexicon and not language.is_foreign(phrase[0])


def _is_declared_foreign(window: Window, lang: str, language: Language) -> bool:
    """Templates declare a language carelessly, so the words around must bear it out."""
    if not lang or lang.startswith(language.profile.language) or len(window.words) < CLOSE:
        return False
    if len(language.stop_words & window.words) > CLOSE:
        return False
    return 2 * sum(word.lower() in language.lexicon for word in window.words) < len(window.words)
