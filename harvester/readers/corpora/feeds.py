"""A feed saved as a file: the text of its entries is scanned, and none of its links is followed."""

from typing import BinaryIO

from harvester.readers.corpora.corpus import Corpus, Entries, Notice, given
from harvester.readers.corpora.provenance import origin_of
from harvester.readers.listings.detection import LARGEST_LISTING, listing_of
from harvester.readers.listings.entries import MOST_ENTRIES
from harvester.readers.page import Failure, Page, timestamp
from harvester.readers.refusal import check_size


def feed_entries(stream: BinaryIO, corpus: Corpus) -> Entries:
    body = stream.read(LARGEST_LISTING + 1)
    check_size(len(body), LARGEST_LISTING, "bytes")
    # A reserved name, against which relative links resolve to an address that we can tell from a real one.
    base = "https://feed.invalid/"
    if (listing := listing_of(body, base, corpus.profile)) is None:
        yield given(Page(corpus.url, corpus.site, body, timestamp(), index=corpus.index))
        return
    if listing.unreadable_date:
        yield Notice(f"no date in {listing.unreadable_date!r}: such entries are left undated", is_warning=True)
    for number, entry in enumerate(listing.entries, 1):
        if not entry.html:
            yield given("link-only")
            continue
        address = "" if not entry.url or entry.url.startswith(base) else entry.url
        url, site = origin_of(address, f"entry={number}", corpus)
        html = entry.html.encode(errors="replace")
        yield given(Page(url, site, html, timestamp(), "text/html; charset=utf-8", entry.published, corpus.index))
    if listing.dropped:
        yield given(Failure(corpus.url, "too-large", f"{listing.dropped:,} entries past the first {MOST_ENTRIES:,}"))
