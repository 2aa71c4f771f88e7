"""An HTML page as a document: its visible text, and the elements around any place in it."""

import re
from bisect import bisect
from functools import cached_property

from selectolax.lexbor import LexborDocumentOptions, LexborHTMLParser, LexborNode

from filters.context.hit import Hit, Markup
from harvester.readers.bylines import byline_at, lines_with_a_year, wording_of
from harvester.readers.dates import date_in_url, web_date
from harvester.readers.document import Document, Passage
from harvester.readers.html.blocks import Blocks
from harvester.readers.html.dates import declared_dates
from harvester.readers.html.elements import MARKUP, VOID
from harvester.readers.html.embedded import article_bodies, unshown
from harvester.readers.html.layout import Layout
from harvester.readers.html.links import links_of
from harvester.readers.html.nesting import check_nesting
from harvester.readers.html.regions import Regions
from harvester.readers.html.stamps import MAX_STAMPS, stamps_of
from harvester.readers.html.visible import visible_text
from harvester.readers.page import Page
from harvester.readers.text.flow import piece_starts
from morphology.lexicon.lexicon import Lexicon
from morphology.profile import Profile

_EMPTY_ELEMENT = re.compile(rb"<([a-zA-Z][\w:-]{0,30}+)(?:\s[^<>]{0,2000}+(?<=/)|/)>")


_MARKUP_OF = {name: markup.value for markup, names in MARKUP.items() for name in names}


class HtmlDocument(Document):
    def __init__(self, source: bytes, page: Page, known: Lexicon, profile: Profile, front_matter: str = "") -> None:
        """`source` is in UTF-8."""
        self._tree = _parse(source)
        self._source, self._profile, self._front_matter = source, profile, front_matter
        self._surroundings: dict[int, tuple[int, str]] = {}
        self._last_node = -1, Markup.NONE, ""
        if page.links:
            self.links, self.directives = links_of(self._tree)
        bodies = article_bodies(self._tree) if b'"articleBody"' in source else []
        flow, self._nodes, self.code, self._landmarks = visible_text(self._tree)
        if bodies and (more := unshown(bodies, flow)):
            self._tree = _parse(source + more)
            flow, self._nodes, self.code, self._landmarks = visible_text(self._tree)
        super().__init__(flow, page, known)

    def hit(self, start: int, end: int) -> Hit:
        if (number := bisect(self._starts, end - 1) - 1) != self._last_node[0]:
            markup, lang = self._around(self._nodes[number])
            self._last_node = number, Markup(markup), lang
        return Hit(start, end, *self._last_node[1:])

    def last_seam(self, start: int, end: int) -> int:
        return max(self._starts[bisect(self._starts, end - 1) - 1], start)

    def _own_date(self) -> str | None:
        return (self._blocks.date if self._blocks else self._metadata_date) or self._url_date

    def _passages(self) -> list[Passage]:
        return self._blocks.passages(self.published) if self._blocks else []

    @cached_property
    def _blocks(self) -> Blocks | None:
        """None for a page that has no date anywhere, or that is one text, as front matter shows."""
        page, declared = self._page, self._page.published or self._metadata_date
        if self._front_matter and declared:
            return None
        times, lines = self._landmarks["time"], lines_with_a_year(self.text)
        is_dated = declared or page.listed or self._url_date
        wording = wording_of(self._profile)
        if not self._nodes or not (is_dated or times or any(byline_at(self.text, line, wording) for line in lines)):
            return None
        layout = Layout(self.text, self._nodes, self._starts)
        regions = Regions(self._tree, self._landmarks, layout)
        lines = [line for line in lines if not (region := regions.at(line)) or region.is_comments]
        elements = times or (self._tree.css("[data-time], [data-timestamp]") if b"data-time" in self._source else [])
        stamps = stamps_of(layout, elements[:MAX_STAMPS], lines[:MAX_STAMPS], wording, self._read_date)
        unread = [*map(layout.start, elements[MAX_STAMPS:][:1]), *lines[MAX_STAMPS:][:1]]
        return Blocks(layout, regions, stamps, declared, min(unread, default=len(self.text)))

    @cached_property
    def _metadata_date(self) -> str | None:
        claims = declared_dates(self._landmarks["meta"], self._source, self._front_matter)
        declared = next(filter(None, map(self._read_date, claims)), None)
        # A post may keep the date of its draft. A folder's name is no help here: it may be that of a crawl.
        name = self._page.url[self._page.url.rfind("/") :]
        return declared and max(declared, date_in_url(name, self._profile, self._page.fetched_at) or "")

    @cached_property
    def _url_date(self) -> str | None:
        return date_in_url(self._page.url, self._profile, self._page.fetched_at)

    def _read_date(self, written: str) -> str | None:
        return web_date(written, self._profile, self._page.fetched_at)

    @cached_property
    def _starts(self) -> list[int]:
        """The offset of each text node. Only a page that has an unknown word or a date needs them."""
        return piece_starts(self._flow, self.text)

    def _around(self, node: LexborNode) -> tuple[int, str]:
        """The markup of a node's ancestors, and their nearest `lang`. Each is looked at once, however deep the page."""
        path, ancestor = [], node.parent
        while ancestor is not None and ancestor.is_element_node and ancestor.mem_id not in self._surroundings:
            path.append(ancestor)
            ancestor = ancestor.parent
        markup, lang = self._surroundings.get(ancestor.mem_id if ancestor else 0, (0, ""))
        for element in reversed(path):
            markup |= _MARKUP_OF.get(element.tag or "", 0)
            attributes = element.attrs
            lang = (attributes.get("lang") or attributes.get("xml:lang") or lang).strip().lower()
            self._surroundings[element.mem_id] = markup, lang
        return markup, lang


def _parse(source: bytes) -> LexborHTMLParser:
    check_nesting(source)
    return LexborHTMLParser(source, options=LexborDocumentOptions.WO_EVENTS)


def xhtml_as_html(source: bytes) -> bytes:
    """To an HTML parser, `<script/>` opens a script that never ends, and CDATA is a comment."""
    source = source.replace(b"<![CDATA[", b"").replace(b"]]>", b"")
    return _EMPTY_ELEMENT.sub(_with_end_tag, source)


def _with_end_tag(element: re.Match[bytes]) -> bytes:
    return element[0] if element[1].decode().lower() in VOID else b"%b></%b>" % (element[0][:-2], element[1])
