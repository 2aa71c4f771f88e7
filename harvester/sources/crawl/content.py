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
from harvester.readers.refusal import Refusal
from harvester.readers.text.overlap import holds
from harvester.scan.result import ScanResult
from harvester.sources.crawl.challenges import BOT_CHALLENGE, is_challenge, marks_of

if TYPE_CHECKING:
    from harvester.readers.listings.entries import Entry, Listing
    from harvester.scan.scanner import Scanner

HTML = "text/html; charset=utf-8"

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
    feed_text: str = ""
    """The HTML that a feed carries of this page."""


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
    unreadable_date: str = ""
    damage: str = ""
    lacks_feed_text: bool = False
    """The page does not hold what its feed carries, as when it only asks for consent."""
    marks: tuple[int, ...] = ()
    """Hashes of which one is shared by the copies of a page."""


def content_of(scanner: "Scanner", fetched: Fetched) -> Content | TaskError:
    # The parent imports this module only to name this function, and is spared the parsers.
    from harvester.readers.listings.detection import listing_of

    try:
        listing = listing_of(fetched.page.body, fetched.page.url, scanner.setup.language)
        return _of_page(scanner, fetched) if listing is None else _of_listing(listing, fetched)
    except TaskError as error:
        return error


def _of_listing(listing: "Listing", fetched: Fetched) -> Content:
    _check_mining(fetched.reservations)
    entries = () if _is_nofollow(fetched.robots_tags) else listing.entries
    others = [Lead(entry.url, listing.way, entry.published, entry.html) for entry in entries if entry.url]
    if listing.next_page and entries:
        others.append(Lead(listing.next_page, Way.NEXT_PAGE))
    texts = tuple(entry for entry in listing.entries if entry.html)
    leads = Leads(others=tuple(others))
    return Content(None, leads, pack(leads), texts, listing.dropped, listing.unreadable_date, listing.damage)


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
    if is_challenge(page.body, reading):
        raise TaskError(BOT_CHALLENGE, "the site answers with a check that the visitor is not a robot")
    content = Content(
        ScanResult(reading.findings, reading.document, dropped=reading.dropped),
        lacks_feed_text=bool(fetched.feed_text) and not _holds_feed_text(scanner, fetched),
        marks=marks_of(page.body, reading),
    )
    if not page.links:
        return content
    directives = [*fetched.robots_tags, *(value for name, value in reading.meta if name != TDM_FIELD)]
    leads = NO_LEADS if _is_nofollow(directives) else _leads(reading.links, page.url)
    return replace(content, leads=leads, packed_leads=pack(leads))


def _holds_feed_text(scanner: "Scanner", fetched: Fetched) -> bool:
    from harvester.readers.formats import read_page

    page = replace(fetched.page, links=False)
    entry = replace(page, body=fetched.feed_text.encode(errors="replace"), content_type=HTML)
    try:
        return holds(*(read_page(one, scanner.lexicon, scanner.setup.language).text for one in (page, entry)))
    except Refusal:
        return False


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
