"""One place in a page where a word of interest stands."""

from dataclasses import dataclass
from enum import IntFlag


class Markup(IntFlag):
    NONE = 0
    CODE = 1
    LINK = 2
    EMPHASIS = 4
    ITEM = 8
    """A cell, a list item or an option."""
    HEADING = 16


@dataclass(frozen=True, slots=True)
class Hit:
    start: int
    end: int
    markup: Markup = Markup.NONE
    lang: str = ""
    """The nearest `lang` attribute, in lower case."""
