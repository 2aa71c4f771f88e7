"""One place in a page where a word of interest stands."""

from enum import IntFlag
from typing import NamedTuple


class Markup(IntFlag):
    NONE = 0
    CODE = 1
    LINK = 2
    EMPHASIS = 4
    ITEM = 8
    """A cell, a list item or an option."""
    HEADING = 16


class Hit(NamedTuple):
    start: int
    end: int
    markup: Markup = Markup.NONE
    lang: str = ""
    """The nearest `lang` attribute, in lower case."""
