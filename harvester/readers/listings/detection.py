"""Recognise a feed or a sitemap by its content: their names and media types are too often wrong."""

import re
import zlib

from harvester.errors import TaskError
from harvester.fetch.compression import GZIP_MAGIC, gunzip
from harvester.readers.listings.entries import Listing
from harvester.readers.listings.feeds import json_feed, xml_feed
from harvester.readers.listings.leads import Way
from harvester.readers.listings.sitemaps import text_sitemap, xml_sitemap
from morphology.decoding import decode

LARGEST_LISTING = 50 * 1024 * 1024
"""Once gunzipped. It is the sitemap protocol's own limit."""

_HEAD = 8192
_MARKS = b"\xef\xbb\xbf\xff\xfe \t\r\n"
_ROOT = re.compile(
    r"(?:[\s\ufeff]+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^[>]*(?:\[.*?\]\s*)?>)*+"
    r"(<)(?:[\w-]+:)?(rss|feed|RDF|urlset|sitemapindex)[\s/>]",
    re.DOTALL,
)
_CHARSET = re.compile(r"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w:.-]+)""")
_SITEMAPS = {"urlset": Way.SITEMAP_ENTRY, "sitemapindex": Way.INDEX_ENTRY}


def listing_of(body: bytes, url: str) -> Listing | None:
    """None for anything else. Raises TaskError for one that expands past the limit, or a broken JSON feed."""
    try:
        head = gunzip(body, _HEAD)[:_HEAD].replace(b"\0", b"").lstrip(_MARKS).decode("latin-1")
        if not (_ROOT.match(head) or head.startswith(("{", "http://", "https://"))):
            return None
        whole = gunzip(body, LARGEST_LISTING + 1)
    except zlib.error:
        return None
    if body.startswith(GZIP_MAGIC) and len(whole) > LARGEST_LISTING:
        raise TaskError("too-large", f"over {LARGEST_LISTING:,} bytes once gunzipped")
    declared = _CHARSET.match(head)
    return _parse(decode(whole, declared[1] if declared else None).lstrip("\ufeff \t\r\n"), url)


def _parse(text: str, url: str) -> Listing | None:
    if not (root := _ROOT.match(text)):
        return json_feed(text, url) if text.startswith("{") else text_sitemap(text)
    # The prolog is left out, and with it any entity that a DOCTYPE defines.
    document = text[root.start(1) :]
    return xml_sitemap(document, url, _SITEMAPS[root[2]]) if root[2] in _SITEMAPS else xml_feed(document, url)
