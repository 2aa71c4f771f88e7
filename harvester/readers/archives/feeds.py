"""A feed saved as a file: the text of its entries is scanned, and none of its links is followed."""

from collections.abc import Iterator
from typing import BinaryIO

from harvester.errors import TaskError
from harvester.readers.archives.archive import Archive, Entry, given
from harvester.readers.archives.compression import decompressed
from harvester.readers.archives.provenance import origin_of
from harvester.readers.listings.detection import LARGEST_LISTING, listing_of
from harvester.readers.listings.entries import MOST_ENTRIES
from harvester.readers.page import Failure, Page, timestamp


def feed_entries(raw: BinaryIO, archive: Archive) -> Iterator[Entry]:
    body = decompressed(raw).read(LARGEST_LISTING + 1)
    if len(body) > LARGEST_LISTING:
        raise TaskError("too-large", f"over {LARGEST_LISTING:,} bytes")
    # A reserved name, against which relative links resolve to an address that we can tell from a real one.
    base = "https://feed.invalid/"
    if (listing := listing_of(body, base, archive.profile)) is None:
        yield given(Page(archive.url, archive.site, body, timestamp(), index=archive.index))
        return
    for number, entry in enumerate(listing.entries, 1):
        if not entry.html:
            yield given("link-only")
            continue
        address = "" if not entry.url or entry.url.startswith(base) else entry.url
        url, site = origin_of(address, f"entry={number}", archive)
        html = entry.html.encode(errors="replace")
        yield given(Page(url, site, html, timestamp(), "text/html; charset=utf-8", entry.published, archive.index))
    if listing.dropped:
        yield given(Failure(archive.url, "too-large", f"{listing.dropped:,} entries past the first {MOST_ENTRIES:,}"))
