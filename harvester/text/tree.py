"""An HTML page as a tree: its flow of text, and the markup around a piece of it."""

import re
from itertools import islice
from operator import attrgetter

from selectolax.lexbor import LexborDocumentOptions, LexborHTMLParser, LexborNode

from filters.hit import Markup
from harvester.text.alphabet import SEAM
from harvester.text.elements import CODE, HIDDEN, MARKUP, VOID
from harvester.text.tags import Tags

_EMPTY_ELEMENT = re.compile(rb"<([a-zA-Z][\w:-]{0,30}+)(?:\s[^<>]{0,2000}+(?<=/)|/)>")
_CDATA = re.compile(rb"<!\[CDATA\[|\]\]>")
_BITS = {name: int(markup) for name, markup in MARKUP.items()}


def from_xml(source: bytes) -> bytes:
    """To an HTML parser `<script/>` opens a script that never ends, and CDATA is a comment."""

    def close(element: re.Match[bytes]) -> bytes:
        return element[0] if element[1].decode() in VOID else b"%b></%b>" % (element[0][:-2], element[1])

    source = _EMPTY_ELEMENT.sub(close, source)
    return _CDATA.sub(b"", source) if b"<![CDATA[" in source else source


class Tree:
    def __init__(self, source: bytes) -> None:
        tags = Tags(source)
        self._present = tags.present
        self._parser = LexborHTMLParser(tags.marked_source(), options=LexborDocumentOptions.WO_EVENTS)
        self._pieces: list[LexborNode] = []
        root = self._parser.root
        self._unread = filter(attrgetter("is_text_node"), root.traverse(include_text=True) if root else ())

    def elements(self, name: str) -> list[LexborNode]:
        return self._parser.tags(name) if name in self._present else []

    def select(self, selector: str) -> list[LexborNode]:
        return self._parser.css(selector)

    def flow(self) -> str:
        """The text nodes, with a seam between them. This removes the hidden elements from the tree."""
        self._parser.strip_tags(list(HIDDEN & self._present))
        return self._parser.text(separator=SEAM)

    def code(self) -> str:
        """The part of the flow that is inline code."""
        return " ".join([node.text() for name in CODE & self._present for node in self._parser.tags(name)])

    def markup(self, piece: int) -> tuple[Markup, str]:
        """What encloses a text node of the flow, and the nearest `lang` attribute."""
        if piece >= len(self._pieces):
            self._pieces += islice(self._unread, piece + 1 - len(self._pieces))
        bits, lang, node = 0, None, self._pieces[piece].parent
        while node is not None and node.is_element_node:
            bits |= _BITS.get(node.tag or "", 0)
            if not lang:
                attributes = node.attrs
                lang = attributes.get("lang") or attributes.get("xml:lang")
            node = node.parent
        return Markup(bits), (lang or "").strip().lower()
