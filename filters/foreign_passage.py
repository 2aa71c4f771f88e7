"""Reject words that stand among the stop words of another language."""

from filters.language import Language
from filters.window import Window

CLOSE = 4
"""Words on each side that decide for a short quotation, or for a short sentence inside a foreign page."""


def among_foreign_words(window: Window, lang: str, language: Language) -> bool:
    foreign = language.foreign_stop_words & window.words
    if not foreign:
        return _is_declared_foreign(window, lang, language)
    close = set(map(str.lower, window.nearest(CLOSE)))
    lead = len(close & language.foreign_stop_words) - len(close & language.telling_stop_words)
    if abs(lead) >= 2:
        return lead > 0
    return len(foreign) > len(language.telling_stop_words & window.words)


def _is_declared_foreign(window: Window, lang: str, language: Language) -> bool:
    """Templates declare a language carelessly, so the words around must bear it out."""
    if not lang or lang.startswith(language.profile.language) or len(window.words) < CLOSE:
        return False
    if len(language.stop_words & window.words) > CLOSE:
        return False
    return 2 * sum(word.lower() in language.lexicon for word in window.words) < len(window.words)
