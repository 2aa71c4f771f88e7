"""Reject words in old states of the language and in its close kin, which share its stop words."""

from collections.abc import Callable

from filters.context.window import Window, rough_words
from filters.language.language import Language

SAMPLES = 6
SAMPLE_LENGTH = 300


def in_kindred_language(window: Window, page_strangeness: Callable[[], float], language: Language) -> bool:
    """Many of the words around are strange; fewer will do beside a telling word, or on a page that is all strange."""
    marked = not language.kindred_stop_words.isdisjoint(window.words)
    if not marked and not (any(map(language.is_strange, window.nearest(6))) and page_strangeness() >= 0.15):
        return False
    strangeness = _strangeness(window.words, language)
    share = strangeness / len(window.words)
    if marked:
        return strangeness > 2 and (share >= 0.25 or page_strangeness() >= 0.1)
    return strangeness >= 4 and share >= 0.1


def page_strangeness(text: str, language: Language) -> float:
    step = max(len(text) // SAMPLES, SAMPLE_LENGTH)
    samples = [rough_words(text[start : start + SAMPLE_LENGTH])[1:-1] for start in range(0, len(text), step)]
    words = frozenset[str]().union(*samples)
    # The ten words that are added keep a short page from being condemned for a name or two.
    return _strangeness(words, language) / (len(words) + 10)


def _strangeness(words: frozenset[str], language: Language) -> int:
    return sum(map(language.is_strange, words)) + 2 * len(words & language.kindred_stop_words)
