"""Sitemaps and sitemap indexes (sitemaps.org), in XML or as a plain list."""

import io
import re
from xml.sax import ContentHandler, SAXException

from defusedxml import sax

from harvester.fetch.urls import normalise
from harvester.readers.listings.entries import MOST_ENTRIES, DateReader, Entry, Listing
from harvester.readers.listings.leads import Way

_BARE_AMPERSAND = re.compile(r"(<!\[CDATA\[[^<\]]*+)|&(?!(?:amp|lt|gt|quot|apos|#[0-9]+|#x[0-9a-fA-F]+);)")
_CONTROLS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")
_ROOT_OR_DECLARATION = re.compile(r"<(?:\?xml|/?(?:[\w-]+:)?(?:urlset|sitemapindex))\b[^<>]*+>")
_ENTRIES = ("url", "sitemap")
_ENTRY = re.compile(r"<(?:[\w-]+:)?(?:url|sitemap|loc)\b")
_URL_LINE = re.compile(r"https?://\S+")


def xml_sitemap(text: str, url: str, way: Way, dates: DateReader) -> Listing:
    """`text` starts at the root element. Of a file that is cut short or broken, what comes before is read."""
    text = _BARE_AMPERSAND.sub(lambda found: found[1] or "&amp;", _CONTROLS.sub("", text))
    # Generators paste whole sitemaps into or after one another, so their roots give way to a single one.
    *parts, rest = _ROOT_OR_DECLARATION.split(text)
    is_whole = not _ENTRY.search(rest)
    text = f"<all>{''.join(parts)}{'</all>' if is_whole else rest}"
    reader, damage = _Reader(url, dates), ""
    try:
        sax.parse(io.BytesIO(text.encode(errors="replace")), reader)
    except SAXException:
        damage = f"it is broken or cut short after {len(reader.entries):,} entries"
    entries = reader.entries
    return Listing(way, tuple(entries[:MOST_ENTRIES]), len(entries[MOST_ENTRIES:]), "", dates.unreadable, damage)


def text_sitemap(text: str) -> Listing | None:
    """None unless every line is a URL."""
    lines = text.split()
    if not all(map(_URL_LINE.fullmatch, lines)):
        return None
    entries = tuple(Entry(url) for url in map(normalise, lines[:MOST_ENTRIES]) if url)
    return Listing(Way.SITEMAP_ENTRY, entries, len(lines[MOST_ENTRIES:]))


class _Reader(ContentHandler):
    """Namespaces are left unresolved: many generators forget to declare theirs."""

    def __init__(self, url: str, dates: DateReader) -> None:
        self.entries: list[Entry] = []
        self._url, self._dates = url, dates
        self._open: list[str] = []
        self._text: list[str] = []
        self._fields: dict[str, str] = {}

    def startElement(self, name: str, attrs: object) -> None:  # noqa: N802
        self._open.append(name.rpartition(":")[2])
        self._text.clear()

    def characters(self, content: str) -> None:
        self._text.append(content)

    def endElement(self, name: str) -> None:  # noqa: N802
        name = self._open.pop()
        # An image or a video has a `loc` too.
        if (name in ("loc", "lastmod") and self._open[-1] in _ENTRIES) or name == "publication_date":
            self._fields[name] = "".join(self._text).strip()
        elif name in _ENTRIES:
            fields, self._fields = self._fields, {}
            if fields.get("loc") and (url := normalise(fields["loc"], self._url)):
                date = self._dates.first(fields.get("publication_date"), fields.get("lastmod"))
                self.entries.append(Entry(url, date))
