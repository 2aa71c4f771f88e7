"""What a fetched body holds. This runs in a scan process, so the event loop neither parses nor resolves links."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from harvester.errors import Skipped, TaskError
from harvester.fetch.robots import AGENT
from harvester.fetch.tdm import TDM_FIELD, is_reserved
from harvester.fetch.urls import normalise_all, resolve
from harvester.readers.listings.leads import NO_LEADS, Lead, Leads, Way, pack
from harvester.readers.page import Links, Page
from harvester.scan.result import ScanResult

if TYPE_CHECKING:
    from harvester.readers.listings.entries import Entry, Listing
    from harvester.scan.scanner import Scanner

_TDM_TAG = re.compile(rb"-(?:reservation|Reservation|RESERVATION)")
_ADDRESSEE = re.compile(r"\s*(?!max-|unavailable_after)([\w-]+)\s*:")
_NOFOLLOW = re.compile(r"(?:^|[\s,:])(?:nofollow|none)(?:$|[\s,;])")
_OF_A_PREVIEW = re.compile(r"max-[\w-]+\s*:\s*[\w-]+")


@dataclass(frozen=True, slots=True)
class Fetched:
    page: Page
    reservations: tuple[str, ...] = ()
    """The TDMRep values of the site's file, then of the headers."""
    robots_tags: tuple[str, ...] = ()
    """The X-Robots-Tag headers."""
    published: str | None = None
    """What a feed or a sitemap said. The earlier of it and the page's own date is kept."""


@dataclass(frozen=True, slots=True)
class Content:
    reading: ScanResult | None = None
    """None for a feed or a sitemap."""
    leads: Leads = NO_LEADS
    packed_leads: bytes | None = None
    """None if they were not looked for."""
    texts: tuple["Entry", ...] = ()
    """The entries of a feed that carry text."""
    dropped_entries: int = 0


def content_of(scanner: "Scanner", fetched: Fetched) -> Content | TaskError:
    # The parent imports this module only to name this function, and is spared the parsers.
    from harvester.readers.listings.detection import listing_of

    try:
        listing = listing_of(fetched.page.body, fetched.page.url)
        return _of_page(scanner, fetched) if listing is None else _of_listing(listing, fetched)
    except TaskError as error:
        return error


def _of_listing(listing: "Listing", fetched: Fetched) -> Content:
    _check_mining(fetched.reservations)
    entries = () if _is_nofollow(fetched.robots_tags) else listing.entries
    leads = Leads(others=tuple(Lead(entry.url, listing.way, entry.published) for entry in entries if entry.url))
    return Content(None, leads, pack(leads), tuple(entry for entry in listing.entries if entry.html), listing.dropped)


def _of_page(scanner: "Scanner", fetched: Fetched) -> Content:
    page = fetched.page
    # Reading meta tags takes time, so a page is first searched for this one, unless it is in UTF-16 or gzipped.
    has_tag = b"\0" in page.body[:16] or _TDM_TAG.search(page.body) is not None
    if not has_tag:
        _check_mining(fetched.reservations)
    reading = scanner.scan(replace(page, links=True) if has_tag else page)
    _check_mining([*fetched.reservations, *(value for name, value in reading.meta if name == TDM_FIELD)])
    if reading.failure:
        raise TaskError(reading.failure.reason, reading.failure.detail)
    findings = reading.findings
    if findings and fetched.published:
        findings = findings.published_by(fetched.published)
    result = ScanResult(findings, reading.document, dropped=reading.dropped)
    if not page.links:
        return Content(result)
    directives = [*fetched.robots_tags, *(value for name, value in reading.meta if name != TDM_FIELD)]
    leads = NO_LEADS if _is_nofollow(directives) else _leads(reading.links, page.url)
    return Content(result, leads, pack(leads))


def _check_mining(reservations: Iterable[str]) -> None:
    if is_reserved(reservations):
        raise Skipped("tdm-reserved", "the site reserves its text and data mining rights")


def _is_nofollow(directives: Iterable[str]) -> bool:
    for directive in map(str.lower, directives):
        addressee = _ADDRESSEE.match(directive)
        if (not addressee or addressee[1] == AGENT) and _NOFOLLOW.search(_OF_A_PREVIEW.sub("", directive)):
            return True
    return False


def _leads(links: Links, url: str) -> Leads:
    base = (links.base and resolve(links.base, url)) or url
    feeds = tuple(Lead(feed, Way.ANNOUNCED) for feed in normalise_all(links.feeds, base))
    return Leads(tuple(link for link in normalise_all(links.pages, base) if link != url), feeds)
