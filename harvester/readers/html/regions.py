"""The parts of a page that are not its own text, and so do not take its date: the site's furniture, and comments."""

import re
from bisect import bisect, bisect_left
from collections.abc import Iterator
from typing import NamedTuple

from selectolax.lexbor import LexborHTMLParser, LexborNode

from harvester.readers.html.layout import Layout, ancestors
from harvester.readers.html.visible import Landmarks

_NAMED = "[class*=omment], [id*=omment], [class*=idebar], [id*=idebar], [class*=related], [role=complementary], #footer"
_FURNITURE = re.compile(r" (?:(?!has|with|no)[a-z]+[-_]?)?(?:sidebar|related)| (?:footer|complementary) ")
_COMMENTS = re.compile(
    r" (?:(?!has|with|no|tag|category)[a-z]+[-_]*)?comment(?:aire)?s?(?:[-_]*(?:list|area|item|body|\d+))? "
)
_TEXT_TAGS = ("article", "main", "section", "li")
_TEXT = re.compile("post|entry|message|article|comment")


class Region(NamedTuple):
    start: int
    end: int
    is_comments: bool


class Regions:
    def __init__(self, tree: LexborHTMLParser, landmarks: Landmarks, layout: Layout) -> None:
        self._layout = layout
        self.titles = [layout.start(element) for element in landmarks["h1"]]
        self.openings = sorted([*self.titles, *map(layout.start, landmarks["article"])])
        """Where another text may begin."""
        self.foreign: list[Region] = []
        """In order, and none within another."""
        regions = [*self._named(tree.css(_NAMED)), *self._marked(landmarks)]
        for region in sorted(regions, key=lambda region: (region.start, -region.end)):
            if region.end > region.start >= (self.foreign[-1].end if self.foreign else 0):
                self.foreign.append(region)
        self._starts = [region.start for region in self.foreign]

    def at(self, offset: int) -> Region | None:
        number = bisect(self._starts, offset)
        return self.foreign[number - 1] if number and offset < self.foreign[number - 1].end else None

    def has_title(self, start: int, end: int) -> bool:
        return bisect_left(self.titles, start) < bisect_left(self.titles, end)

    def _named(self, elements: list[LexborNode]) -> Iterator[Region]:
        number = 0
        while number < len(elements):
            element, number = elements[number], number + 1
            tag = element.attributes
            names = f" {tag.get('class')} {tag.get('id')} {tag.get('role')} ".lower()
            is_comments = bool(_COMMENTS.search(names))
            if (is_comments or _FURNITURE.search(names)) and element.tag not in ("html", "body", "main"):
                start, end = self._layout.span(element)
                # A wrapper such as `content-sidebar` is named after what it holds beside the text.
                if not (self.has_title(start, end) and 2 * (end - start) > len(self._layout.text)):
                    yield Region(start, end, is_comments)
                    number = bisect_left(elements, end, number, key=self._layout.start)

    def _marked(self, landmarks: Landmarks) -> Iterator[Region]:
        for element in landmarks["aside"] + landmarks["nav"]:
            yield Region(*self._layout.span(element), False)
        for element in landmarks["header"] + landmarks["footer"]:
            if not _is_of_a_text(element):
                start, end = self._layout.span(element)
                if not self.has_title(start, end):
                    yield Region(start, end, False)


def _is_of_a_text(element: LexborNode) -> bool:
    """Whether a header or a footer holds a text's byline, rather than the site's menus."""
    return any(one.tag in _TEXT_TAGS or _TEXT.search(one.attrs.get("class") or "") for one in ancestors(element))
