"""The lines that say when a text was written, as opposed to those that speak of a date."""

import re
from enum import IntEnum
from functools import cache
from typing import NamedTuple

from harvester.readers.dates import fold, web_date
from morphology.profile import Profile, load_profile

REACH = 160
"""How far into its line the date of a byline may stand."""
_OPENING = 400
_LONGEST_LABEL, _LONGEST_MONTH = 40, 12

# Three patterns that begin with a literal are much quicker than one with alternatives.
_YEARS = (re.compile(r"20[0-9][0-9]\b"), re.compile(r"199[0-9]\b"), re.compile(r"/[0-9][0-9]/[0-9][0-9]\b"))
_DATE = re.compile(
    r"(?<![\w/.])(?:\d{4}[-/.]\d\d[-/.]\d\d|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d/\d\d/\d\d"
    r"|\d\d? ?(?:[a-z]{2})?\.? (?:[a-z]{2} )?[^\W\d]{3,10}\.?,? (?:[a-z]{2} )?\d{4}"
    r"|[^\W\d]{3,10}\.? \d\d?(?:[a-z]{2})?,? \d{4})\b"
    r"(?P<clock>,?(?: ?[^\d\s]{1,2})? \d\d?(?::| ?h ?)\d\d(?::\d\d)?(?: ?[apAP][mM])?)?"
)
_DIGIT = re.compile(r"\d")
_WORD = re.compile(r"(?<!\w)[^\W\d]{2,}")
_SEPARATOR = re.compile("[|—–•·]")
_SENTENCE_ENDS = (".", "!", "?", "…")


class Certainty(IntEnum):
    """That a date is the one at which a text was written."""

    BARE = 0
    TIMED = 1
    """It has a time of day, as posts do."""
    STATED = 2
    """Its markup or a word such as `posted` says so."""


class Byline(NamedTuple):
    offset: int
    written: str
    """The date alone."""
    certainty: Certainty


class Wording(NamedTuple):
    """Folded. Themes often leave their English words untranslated, so those count in every language."""

    bylines: frozenset[str]
    others: frozenset[str]
    weekdays: frozenset[str]


def wording_of(profile: Profile) -> Wording:
    return _wording(profile.byline_words, profile.other_date_words, profile.weekdays)


@cache
def _wording(*lists: tuple[str, ...]) -> Wording:
    english = load_profile("en")
    pairs = zip(lists, (english.byline_words, english.other_date_words, english.weekdays), strict=True)
    return Wording(*(frozenset(map(fold, own + more)) for own, more in pairs))


def date_of_byline(text: str, profile: Profile, not_after: str) -> str | None:
    """For plain text that opens with a byline. If others follow, the latest: nothing shows where each text ends."""
    text, wording = f"\n{text}\n", wording_of(profile)
    dates: list[str | None] = []
    if not lines_with_a_year(text[:_OPENING]):
        return None
    for line in lines_with_a_year(text):
        if line > _OPENING and not dates:
            break
        if (byline := byline_at(text, line, wording)) and (dates or byline.certainty is Certainty.STATED):
            dates.append(web_date(byline.written, profile, not_after))
    return max(filter(None, dates), default=None)


def lines_with_a_year(text: str) -> list[int]:
    """Where they start, in a text that begins with a line end."""
    years = (found.start() for pattern in _YEARS for found in pattern.finditer(text))
    return sorted({text.rfind("\n", max(year - REACH, 0), year) + 1 for year in years} - {0})


def byline_at(text: str, start: int, wording: Wording) -> Byline | None:
    """If the line that starts here is one."""
    end = text.index("\n", start)
    stop = min(end, start + REACH + _LONGEST_LABEL)
    # The pattern is slow, so it starts where it first can: at a month's name before the first digit.
    digit = _DIGIT.search(text, start, stop)
    for found in _DATE.finditer(text, max(start, digit.start() - _LONGEST_MONTH) if digit else stop, stop):
        if is_of_something_else(text, start, found.start(), wording):
            start = found.end()
            continue
        before = _WORD.findall(_SEPARATOR.split(text[start : found.start()].rstrip(" |—–•·"))[-1])
        after = text[found.end() : min(end, found.end() + REACH)]
        following = _WORD.findall(after)
        if any(fold(word) in wording.bylines for word in (*before, *following[:1])):
            certainty = Certainty.STATED
        else:
            certainty = Certainty.TIMED if found["clock"] else Certainty.BARE
        is_sentence = (len(after) == REACH or after.endswith(_SENTENCE_ENDS)) and ":" not in after[:3]
        if plain_words(following, wording) > 2 and (is_sentence or not certainty):
            return None
        return Byline(found.start(), found[0], certainty) if _may_open(before, certainty, wording) else None
    return None


def _may_open(words: list[str], certainty: Certainty, wording: Wording) -> bool:
    """Whether these words may stand before the date of a byline."""
    cues = [number for number, word in enumerate(words) if fold(word) in wording.bylines]
    if not cues:
        # A user's name may be in lower case.
        return plain_words(words[1:] if certainty else words, wording) == 0
    # `This entry was posted on`, or `posted by` and a name or a category, but not `adopted by the Senate on`.
    is_adjacent = len(words) - cues[-1] <= 2
    return plain_words(words[: cues[0]], wording) <= 2 * is_adjacent and plain_words(words, wording) <= 4


def is_of_something_else(text: str, start: int, date: int, wording: Wording) -> bool:
    """Whether the words before a date make it that of an update, a member's joining, an event…"""
    label = text[max(start, date - _LONGEST_LABEL) : date]
    if not label and (above := text.rfind("\n", max(start - _LONGEST_LABEL, 0), start - 1)) >= 0:
        # In a table or a definition list the label has a line of its own.
        label = text[above:start] if text[start - 2] == ":" or text.count(" ", above, start) < 3 else ""
    for word in map(fold, _WORD.findall(label)[:-5:-1]):
        if word in wording.others or word in wording.bylines:
            return word in wording.others
    return False


def plain_words(words: list[str], wording: Wording) -> int:
    """How many are those of a sentence: neither a name, a particle, nor a word of bylines."""
    folded = [fold(word) for word in words if len(word) > 2 and word.islower()]
    return sum(word not in wording.bylines and word not in wording.weekdays for word in folded)
