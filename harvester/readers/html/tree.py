"""An HTML page as a document: its visible text, and the elements around any place in it."""

import re
from bisect import bisect
from functools import cached_property

from selectolax.lexbor import LexborDocumentOptions, LexborHTMLParser, LexborNode

from filters.context.hit import Hit, Markup
from harvester.readers.document import Document
from harvester.readers.html.dates import publication_date
from harvester.readers.html.elements import MARKUP, VOID
from harvester.readers.html.links import links_of
from harvester.readers.html.nesting import check_nesting
from harvester.readers.html.visible import visible_text
from harvester.readers.page import Page
from harvester.readers.text.flow import piece_starts
from morphology.lexicon.lexicon import Lexicon

_EMPTY_ELEMENT = re.compile(rb"<([a-zA-Z][\w:-]{0,30}+)(?:\s[^<>]{0,2000}+(?<=/)|/)>")


_MARKUP_OF = {name: markup.value for markup, names in MARKUP.items() for name in names}


class HtmlDocument(Document):
    def __init__(self, source: bytes, page: Page, known: Lexicon, front_matter: str = "") -> None:
        """`source` is in UTF-8."""
        check_nesting(source)
        self._tree = LexborHTMLParser(source, options=LexborDocumentOptions.WO_EVENTS)
        assert self._tree.root
        self._source, self._front_matter = source, front_matter
        self._surroundings: dict[int, tuple[int, str]] = {}
        if page.links:
            self.links, self.directives = links_of(self._tree)
        flow, self._nodes, self.code = visible_text(self._tree.root)
        super().__init__(flow, page, known)

    def hit(self, start: int, end: int) -> Hit:
        markup, lang = self._around(self._nodes[bisect(self._starts, end - 1) - 1])
        return Hit(start, end, Markup(markup), lang)

    def last_seam(self, start: int, end: int) -> int:
        return max(self._starts[bisect(self._starts, end - 1) - 1], start)

    def _declared_date(self) -> str | None:
        return publication_date(self._tree, self._source, self._front_matter, self._page.fetched_at)

    @cached_property
    def _starts(self) -> list[int]:
        """The offset of each text node. Only a page that has an unknown word needs them."""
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


def xhtml_as_html(source: bytes) -> bytes:
    """To an HTML parser, `<script/>` opens a script that never ends, and CDATA is a comment."""
    source = source.replace(b"<![CDATA[", b"").replace(b"]]>", b"")
    return _EMPTY_ELEMENT.sub(_with_end_tag, source)


def _with_end_tag(element: re.Match[bytes]) -> bytes:
    return element[0] if element[1].decode().lower() in VOID else b"%b></%b>" % (element[0][:-2], element[1])
