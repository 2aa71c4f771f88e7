"""Reject words in an unsorted list, a tag cloud or a conjugation table."""

from itertools import takewhile

from filters.context.window import Window
from filters.language.language import Language

LONGEST_RUN = 12
"""Of words without a grammatical one, in prose."""
SHORTEST_LIST = 7
FEWEST_FORMS = 6
STEM = 4


def in_enumeration(window: Window, language: Language) -> bool:
    return _lacks_syntax(window, language) or _runs_through_a_table(window, language)


def _lacks_syntax(window: Window, language: Language) -> bool:
    grammatical = language.grammatical_words
    if not language.stop_words or not grammatical.isdisjoint(map(str.lower, window.nearest(1))):
        return False
    sides = (window.before[::-1], window.after)
    run = [word for side in sides for word in takewhile(lambda word: word.lower() not in grammatical, side)]
    length = sum(word[-1].isalpha() for word in run)
    return length >= LONGEST_RUN or (length >= SHORTEST_LIST and len(run) == sum(map(len, sides)))


def _runs_through_a_table(window: Window, language: Language) -> bool:
    """One stem comes back in many forms, or with many persons."""
    stem = window.form[:STEM]
    if window.text.count(stem) < FEWEST_FORMS or "".join(window.before[-1:]).lower() in language.determiners:
        return False
    forms = sum(word.startswith(stem) for word in window.words)
    if forms >= FEWEST_FORMS and 3 * forms >= len(window.words):
        return True
    persons = len(language.verb_markers & window.words)
    return persons >= 4 and 5 * window.text.count(stem) >= len(window.before) + len(window.after)
