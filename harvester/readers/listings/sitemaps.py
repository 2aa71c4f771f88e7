"""Sitemaps and sitemap indexes (sitemaps.org), in XML or as a plain list."""

import io
import re
from contextlib import suppress
from xml.sax import ContentHandler, SAXException

from defusedxml import sax

from harvester.fetch.urls import normalise
from harvester.readers.listings.entries import MOST_ENTRIES, Entry, Listing, credible_date
from harvester.readers.listings.leads import Way

_BARE_AMPERSAND = re.compile(r"(<!\[CDATA\[[^<\]]*+)|&(?!(?:amp|lt|gt|quot|apos|#[0-9]+|#x[0-9a-fA-F]+);)")
_CONTROLS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")
_URL_LINE = re.compile(r"https?://\S+")


def xml_sitemap(text: str, url: str, way: Way) -> Listing:
    """`text` starts at the root element. Of a file that is cut short or broken, what comes before is read."""
    text = _BARE_AMPERSAND.sub(lambda found: found[1] or "&amp;", _CONTROLS.sub("", text))
    reader = _Reader(url)
    with suppress(SAXException):
        sax.parse(io.BytesIO(text.encode(errors="replace")), reader)
    return Listing(way, tuple(reader.entries[:MOST_ENTRIES]), len(reader.entries[MOST_ENTRIES:]))


def text_sitemap(text: str) -> Listing | None:
    """None unless every line is a URL."""
    lines = text.split()
    if not all(map(_URL_LINE.fullmatch, lines)):
        return None
    entries = tuple(Entry(url) for url in map(normalise, lines[:MOST_ENTRIES]) if url)
    return Listing(Way.SITEMAP_ENTRY, entries, len(lines[MOST_ENTRIES:]))


class _Reader(ContentHandler):
    """Namespaces are left unresolved: many generators forget to declare theirs."""

    def __init__(self, url: str) -> None:
        self.entries: list[Entry] = []
        self._url = url
        self._level = 0
        self._text: list[str] = []
        self._fields: dict[str, str] = {}

    def startElement(self, name: str, attrs: object) -> None:  # noqa: N802
        self._level += 1
        self._text.clear()

    def characters(self, content: str) -> None:
        self._text.append(content)

    def endElement(self, name: str) -> None:  # noqa: N802
        name = name.rpartition(":")[2]
        # An image's or a video's `loc` lies a level deeper than the page's.
        if (self._level == 3 and name in ("loc", "lastmod")) or name == "publication_date":
            self._fields[name] = "".join(self._text).strip()
        elif self._level == 2:
            fields, self._fields = self._fields, {}
            if fields.get("loc") and (url := normalise(fields["loc"], self._url)):
                date = credible_date(fields.get("publication_date")) or credible_date(fields.get("lastmod"))
                self.entries.append(Entry(url, date))
        self._level -= 1
