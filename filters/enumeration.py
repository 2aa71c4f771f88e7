"""Reject words in an unsorted list, a tag cloud or a conjugation table."""

from filters.language import Language
from filters.window import Window

FEWEST_WORDS = 15
FEWEST_FORMS = 6


def in_enumeration(window: Window, language: Language) -> bool:
    """Prose has a stop word in every few words, and does not run through the forms of one stem."""
    words = window.words
    if language.stop_words and len(words) >= FEWEST_WORDS and not _has_syntax(window, language):
        return True
    stem = window.form[: max(len(window.form) - 5, 4)]
    if window.text.count(stem) < FEWEST_FORMS:
        return False
    forms = sum(word.startswith(stem) for word in words)
    return forms >= FEWEST_FORMS and 3 * forms >= len(words)


def _has_syntax(window: Window, language: Language) -> bool:
    if len(language.stop_words & window.words) >= 2:
        return True
    return any(word.lower() in language.stop_words for word in window.nearest(2))
