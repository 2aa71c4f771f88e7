"""What a fetched body holds. This runs in a scan process, so the event loop neither parses nor resolves links."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TYPE_CHECKING

from harvester.errors import Skipped, TaskError
from harvester.fetch.robots import AGENT
from harvester.fetch.tdm import TDM_FIELD, is_reserved
from harvester.fetch.urls import normalise, resolve
from harvester.page import Links, Page, Reading
from harvester.sources.entries import Entry, Kind, Listing
from harvester.sources.leads import Lead, Way, pack
from harvester.sources.listings import listing_of

if TYPE_CHECKING:
    from harvester.scan.scanner import Scanner

_WAYS = {Kind.FEED: Way.FEED_ENTRY, Kind.SITEMAP: Way.SITEMAP_ENTRY, Kind.SITEMAP_INDEX: Way.INDEX_ENTRY}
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
    reading: Reading | None = None
    """None for a feed or a sitemap."""
    leads: tuple[Lead, ...] = ()
    packed_leads: bytes | None = None
    """None if they were not looked for."""
    texts: tuple[Entry, ...] = ()
    """The entries of a feed that carry text."""


def content_of(scanner: "Scanner", fetched: Fetched) -> Content | TaskError:
    try:
        listing = listing_of(fetched.page.body, fetched.page.url)
        return _of_page(scanner, fetched) if listing is None else _of_listing(listing, fetched)
    except TaskError as error:
        return error


def _of_listing(listing: Listing, fetched: Fetched) -> Content:
    _check_mining(fetched.reservations)
    entries = () if _is_nofollow(fetched.robots_tags) else listing.entries
    leads = tuple(Lead(entry.url, _WAYS[listing.kind], entry.published) for entry in entries if entry.url)
    return Content(None, leads, pack(leads), tuple(entry for entry in listing.entries if entry.html))


def _of_page(scanner: "Scanner", fetched: Fetched) -> Content:
    page = fetched.page
    has_tag = _TDM_TAG.search(page.body) is not None
    if not has_tag:
        _check_mining(fetched.reservations)
    reading = scanner.read(replace(page, links=True) if has_tag else page)
    _check_mining([*fetched.reservations, *(value for name, value in reading.meta if name == TDM_FIELD)])
    if reading.failure:
        raise TaskError(reading.failure.reason, reading.failure.detail)
    findings = reading.findings
    if findings and fetched.published:
        findings = replace(findings, published=min(findings.published or fetched.published, fetched.published))
    if not page.links:
        return Content(Reading(findings, reading.document))
    directives = [*fetched.robots_tags, *(value for name, value in reading.meta if name != TDM_FIELD)]
    leads = () if _is_nofollow(directives) else _leads(reading.links, page.url)
    return Content(Reading(findings, reading.document), leads, pack(leads))


def _check_mining(reservations: Iterable[str]) -> None:
    if is_reserved(reservations):
        raise Skipped("tdm-reserved", "the site reserves its text and data mining rights")


def _is_nofollow(directives: Iterable[str]) -> bool:
    for directive in map(str.lower, directives):
        addressee = _ADDRESSEE.match(directive)
        if (not addressee or addressee[1] == AGENT) and _NOFOLLOW.search(_OF_A_PREVIEW.sub("", directive)):
            return True
    return False


def _leads(links: Links, url: str) -> tuple[Lead, ...]:
    base = resolve(links.base, url) or url
    folder = base.partition("?")[0].rpartition("/")[0] + "/"
    found = (
        Lead(target, way)
        for way, hrefs in [(Way.ANNOUNCED, links.feeds), (Way.LINK, links.pages)]
        for href in hrefs
        if (target := _normalised(href, folder if href[0].isalnum() or href[0] in "./" else base))
    )
    return tuple(lead for lead in dict.fromkeys(found) if lead.url != url)


# The pages of a folder share most of their links.
_normalised = lru_cache(maxsize=16_384)(normalise)
