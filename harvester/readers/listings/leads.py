"""The URLs that a reply leads to."""

import json
import zlib
from enum import IntEnum
from typing import NamedTuple


class Way(IntEnum):
    """How a URL was come by. The numbers are stored."""

    LINK = 1
    REDIRECT = 2
    FEED_ENTRY = 3
    SITEMAP_ENTRY = 4
    INDEX_ENTRY = 5
    ANNOUNCED = 6
    """A feed that a page's head names, or a sitemap that robots.txt does."""
    NEXT_PAGE = 7
    """Of a feed."""
    OWN_FEED = 8
    """A feed that a given page announces, and that stands for it under `--find-feeds`."""


class Lead(NamedTuple):
    url: str
    way: Way
    published: str | None = None
    html: str = ""
    """What a feed carries of the page. It is not packed."""


class Leads(NamedTuple):
    links: tuple[str, ...] = ()
    """They are many, and bare strings cost the event loop least."""
    others: tuple[Lead, ...] = ()


NO_LEADS = Leads()


def pack(leads: Leads) -> bytes:
    return zlib.compress(json.dumps([leads.links, [lead[:3] for lead in leads.others]]).encode(), 1)


def unpack(packed: bytes | None) -> Leads:
    links, others = json.loads(zlib.decompress(packed)) if packed else ([], [])
    return Leads(tuple(links), tuple(Lead(url, Way(way), published) for url, way, published in others))
