"""What the context filters saw at one place, as the bits of a number. Databases store it, so a bit never moves."""

from enum import IntEnum
from functools import cache

from filters.reason import Reason

OBJECTIONS = {
    Reason.CODE: 1 << 0,
    Reason.CASE: 1 << 1,
    Reason.FOREIGN_PASSAGE: 1 << 2,
    Reason.FRAGMENT: 1 << 3,
    Reason.WORD_LIST: 1 << 4,
    Reason.ENUMERATION: 1 << 5,
    Reason.KINDRED_LANGUAGE: 1 << 6,
    Reason.WRONG_CATEGORY: 1 << 7,
}
"""When several filters object, the first gives the reason."""
ANY_OBJECTION = sum(OBJECTIONS.values())
AGAINST_ANY_WORD = ANY_OBJECTION & ~OBJECTIONS[Reason.WRONG_CATEGORY]
"""Whatever its category."""


class Cue(IntEnum):
    """A sign for or against a word, which rejects nothing by itself."""

    CAPITAL = 1 << 8
    DETERMINER = 1 << 9
    LABEL = 1 << 10
    """It opens a line, a link or a cell."""
    SOURCE_ON_PAGE = 1 << 11
    """The page also has the word of which it may be a misspelling."""
    SHORT_SENTENCE = 1 << 12
    """A heading or a label shows little of how a word is used, so it is a poor quotation."""
    AFTER_SUBJECT = 1 << 13
    AFTER_AUXILIARY = 1 << 14
    AFTER_INFINITIVE_MARKER = 1 << 15
    AFTER_DEGREE_WORD = 1 << 16
    AFTER_NOUN = 1 << 17
    IN_PROSE = 1 << 18
    """Grammatical words of the language stand close by, and no unknown word touches it."""
    BESIDE_UNKNOWN = 1 << 19
    """The word before or after it is unknown or foreign, as in a phrase of another language or a command."""
    SET_OFF = 1 << 20
    """By quotation marks, brackets or italics."""
    CUT = 1 << 21
    """Its sentence opens or ends with an ellipsis, so it may be an excerpt of another."""


def objections_among(active: frozenset[Reason]) -> int:
    return sum(bit for reason, bit in OBJECTIONS.items() if reason in active)


@cache
def first_objection(signs: int) -> str:
    return next((reason.value for reason, bit in OBJECTIONS.items() if signs & bit), "")


@cache
def cue_names(signs: int) -> str:
    return " ".join(sorted(cue.name.lower().replace("_", "-") for cue in Cue if signs & cue))
