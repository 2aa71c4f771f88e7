"""Recognise a feed or a sitemap by its content: their names and media types are too often wrong."""

import re
import zlib

from harvester.errors import TaskError
from harvester.fetch.compression import GZIP_MAGIC, gunzip
from harvester.readers.listings.entries import DateReader, Listing
from harvester.readers.listings.feeds import json_feed, xml_feed
from harvester.readers.listings.leads import Way
from harvester.readers.listings.sitemaps import text_sitemap, xml_sitemap
from morphology.decoding import decode
from morphology.profile import Profile

LARGEST_LISTING = 50 * 1024 * 1024
"""Once gunzipped. It is the sitemap protocol's own limit."""

_HEAD = 32_768
_MARKS = b"\xef\xbb\xbf\xff\xfe \t\r\n"
_ROOT = re.compile(
    r"(?:[\s\ufeff]+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^[>]*(?:\[.*?\]\s*)?>)*+"
    r"(<)(?:[\w-]+:)?(rss|feed|RDF|urlset|sitemapindex)[\s/>]",
    re.DOTALL,
)
_NOTICE = re.compile(
    r"(?:\s|<[^<>]{0,300}>|\( ! \)){0,40}+(?:PHP )?"
    r"(?:Warning|Notice|Deprecated|Strict Standards|\w+ (?:database )?error)\b"
    r"|[^<]{1,200}<\?xml "
)
_OPENING = re.compile(r"<\?xml\s|<(?:rss|feed|rdf:RDF|urlset|sitemapindex)[\s>]")
_PAGE = re.compile(r"<(?:!doctype html|html|body)|`|~~~|\n {4}\Z", re.I)
_CHARSET = re.compile(r"""<\?xml[^>]*encoding\s*=\s*["']([\w:.-]+)""")
_SITEMAPS = {"urlset": Way.SITEMAP_ENTRY, "sitemapindex": Way.INDEX_ENTRY}


def listing_of(body: bytes, url: str, profile: Profile) -> Listing | None:
    """None for anything else. Raises TaskError for one that expands past the limit, or a broken JSON feed."""
    try:
        head = gunzip(body, _HEAD)[:_HEAD].replace(b"\0", b"").lstrip(_MARKS).decode("latin-1")
        if not (_root_of(head) or head.startswith(("{", "http://", "https://"))):
            return None
        whole = gunzip(body, LARGEST_LISTING + 1)
    except zlib.error:
        return None
    if body.startswith(GZIP_MAGIC) and len(whole) > LARGEST_LISTING:
        raise TaskError("too-large", f"over {LARGEST_LISTING:,} bytes once gunzipped")
    declared = _CHARSET.search(head)
    return _parse(decode(whole, declared[1] if declared else None).lstrip("\ufeff \t\r\n"), url, DateReader(profile))


def _root_of(text: str) -> re.Match[str] | None:
    """A server may print its warnings first. A page that quotes a feed does not begin as they do."""
    if root := _ROOT.match(text):
        return root
    start = _NOTICE.match(text) and _OPENING.search(text, 0, _HEAD)
    return _ROOT.match(text, start.start()) if start and not _PAGE.search(text, 0, start.start()) else None


def _parse(text: str, url: str, dates: DateReader) -> Listing | None:
    if not (root := _root_of(text)):
        return json_feed(text, url, dates) if text.startswith("{") else text_sitemap(text)
    # The prolog is left out, and with it any entity that a DOCTYPE defines.
    document = text[root.start(1) :]
    way = _SITEMAPS.get(root[2])
    return xml_sitemap(document, url, way, dates) if way else xml_feed(document, url, dates)
