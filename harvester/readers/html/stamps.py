"""The dates that a page shows beside its texts: `<time>` elements and bylines."""

import re
from collections.abc import Callable, Iterator
from itertools import islice, takewhile
from typing import NamedTuple

from selectolax.lexbor import LexborNode

from harvester.readers.bylines import REACH, Certainty, Wording, byline_at, is_of_something_else, plain_words
from harvester.readers.html.layout import Layout, ancestors

MAX_STAMPS = 10_000
"""Of each kind in a page, which keeps its dating to a second or so whatever it holds."""

_DATE_ATTRIBUTES = ("datetime", "data-timestamp", "data-time", "title")

_OF_PUBLICATION = re.compile(r"publish|pubdate|entry-date")
_OF_SOMETHING_ELSE = re.compile(r"modif|event|dtstart|dtend|startdate|enddate|birth|join|regist|chronolog|quote")
_OF_A_BYLINE = re.compile(r"(?<!up)date|time(?!line)|meta|byline|posted|publi(?!c\b)|author|auteur")
_DIGIT = re.compile(r"\d")
_BYLINE_DEPTH = 3

Reader = Callable[[str], str | None]


class Stamp(NamedTuple):
    offset: int
    date: str
    element: LexborNode
    certainty: Certainty


def stamps_of(
    layout: Layout, elements: list[LexborNode], lines: list[int], wording: Wording, read: Reader
) -> list[Stamp]:
    """In order. `elements` stand for dates, and `lines` start the lines that may hold one."""
    marked = list(_marked(layout, elements, wording, read))
    taken = {layout.text.rfind("\n", 0, stamp.offset) + 1 for stamp in marked}
    written = (_written(layout, line, wording, read) for line in lines if line not in taken)
    return sorted([*marked, *filter(None, written)], key=lambda stamp: stamp.offset)


def _marked(layout: Layout, elements: list[LexborNode], wording: Wording, read: Reader) -> Iterator[Stamp]:
    text, last = layout.text, -REACH
    for element in elements:
        tag, offset = element.attributes, min(layout.start(element), len(text) - 1)
        role = f"{tag.get('itemprop', '')}{tag.get('class', '')}".lower()
        if not ("pubdate" in tag or (role and _OF_PUBLICATION.search(role))):
            if role and (_OF_SOMETHING_ELSE.search(role) or ("update" in role and offset - last < REACH)):
                continue
            line = text.rfind("\n", max(offset - REACH, 0), offset) + 1
            if not line or _is_spoken_of(text, line, offset, wording):
                continue
        claims = filter(None, map(tag.get, _DATE_ATTRIBUTES))
        if date := next(filter(None, map(read, claims)), None) or read(
            text[offset : min(layout.span(element)[1], offset + REACH)]
        ):
            last = offset
            yield Stamp(offset, date, element, Certainty.STATED)


def _is_spoken_of(text: str, line: int, offset: int, wording: Wording) -> bool:
    """In a sentence, a `<time>` is that of an event."""
    end = text.index("\n", offset)
    digit = _DIGIT.search(text, offset, min(end, offset + REACH))
    if is_of_something_else(text, line, digit.start() if digit else offset, wording):
        return True
    is_sentence = text[end - 1] in ".!?…" or end - line > REACH
    return is_sentence and line < offset and plain_words(text[line:offset].split(), wording) > 1


def _written(layout: Layout, line: int, wording: Wording, read: Reader) -> Stamp | None:
    byline = byline_at(layout.text, line, wording)
    if not (byline and (date := read(byline.written)) and (element := layout.node_at(byline.offset).parent)):
        return None
    roles = _roles(element)
    if _OF_SOMETHING_ELSE.search(roles):
        return None
    return Stamp(byline.offset, date, element, Certainty.STATED if _OF_A_BYLINE.search(roles) else byline.certainty)


def _roles(element: LexborNode) -> str:
    """The classes, or else the names, of the few elements that may be the byline's own."""
    nearest = takewhile(lambda one: one.tag != "article", islice(ancestors(element), _BYLINE_DEPTH))
    return " ".join([one.attrs.get("class") or one.tag or "" for one in nearest]).lower()
