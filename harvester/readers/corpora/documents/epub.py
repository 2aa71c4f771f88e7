"""EPUB: each chapter is a page."""

import posixpath
from collections.abc import Iterator
from functools import partial
from urllib.parse import unquote
from zipfile import ZipFile

from harvester.readers.corpora.corpus import Corpus, Entries, Found
from harvester.readers.corpora.documents.properties import latest_date
from harvester.readers.corpora.markup import Start, events_of
from harvester.readers.corpora.provenance import origin_of
from harvester.readers.corpora.zips import open_member
from harvester.readers.page import Failure, Page, timestamp
from harvester.readers.refusal import Refusal

_XHTML = "application/xhtml+xml"


def epub_entries(bundle: ZipFile, corpus: Corpus) -> Entries:
    if "META-INF/rights.xml" in bundle.namelist():
        raise Refusal("encrypted", "an EPUB with DRM: use a copy without it")
    package = next(_attributes(bundle, "META-INF/container.xml", "rootfile"), {}).get("full-path", "its package")
    published = latest_date(bundle, package, {"date"}, corpus)
    for item in _attributes(bundle, package, "item"):
        if item.get("media-type") in (_XHTML, "text/html") and "nav" not in item.get("properties", "").split():
            name = posixpath.normpath(posixpath.join(posixpath.dirname(package), unquote(item.get("href", ""))))
            yield partial(_chapter, bundle, name, published, corpus)


def _attributes(bundle: ZipFile, member: str, tag: str) -> Iterator[dict[str, str]]:
    events = events_of(open_member(bundle, member))
    return (event.attributes for event in events if isinstance(event, Start) and event.tag == tag)


def _chapter(bundle: ZipFile, name: str, published: str | None, corpus: Corpus) -> Found:
    url, site = origin_of("", name, corpus)
    try:
        body = open_member(bundle, name).read(corpus.max_bytes + 1)
    except Refusal as refusal:
        return Failure(url, refusal.reason, refusal.detail)
    if len(body) > corpus.max_bytes:
        return Failure(url, "too-large", f"over {corpus.max_bytes:,} bytes")
    return Page(url, site, body, timestamp(), _XHTML, published, corpus.index)
