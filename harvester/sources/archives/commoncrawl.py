"""The layout of Common Crawl's servers: from a crawl's name to the addresses of its WET files."""

import json
import re
import zlib

from harvester.errors import TaskError
from morphology.errors import InputError

SCHEME = "commoncrawl:"
DATA_SERVER = "https://data.commoncrawl.org/"
CATALOGUE = "https://index.commoncrawl.org/collinfo.json"
MAX_LISTING_BYTES = 64 << 20

_CRAWL = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]*")
_NEWS = re.compile(r"CC-NEWS/[0-9]{4}/[0-9]{2}")
_PATH = re.compile(r"[\w-]+(/[\w-][\w.-]*)+", re.ASCII)


def crawl_of(source: str) -> str:
    crawl = source[len(SCHEME) :]
    if not (_NEWS if crawl.startswith("CC-NEWS") else _CRAWL).fullmatch(crawl):
        raise InputError(
            f"{source}: name a crawl as commoncrawl:CC-MAIN-2026-43 or commoncrawl:latest, "
            "or a month of news as commoncrawl:CC-NEWS/2026/10"
        )
    return crawl


def root(mirror: str | None) -> str:
    return mirror.rstrip("/") + "/" if mirror else DATA_SERVER


def catalogue_url(mirror: str | None) -> str:
    return f"{root(mirror)}collinfo.json" if mirror else CATALOGUE


def listing_url(mirror: str | None, crawl: str) -> str:
    """The news crawl has no WET files."""
    return f"{root(mirror)}crawl-data/{crawl}/{'warc' if _NEWS.fullmatch(crawl) else 'wet'}.paths.gz"


def is_file_of(url: str) -> bool:
    """On the data server, or on a mirror of it."""
    return url.startswith(DATA_SERVER) or "/crawl-data/CC-" in url


def latest(catalogue: bytes) -> str:
    try:
        crawl = json.loads(catalogue)[0]["id"]
    except (ValueError, LookupError, TypeError):
        crawl = None
    if not isinstance(crawl, str) or not _CRAWL.fullmatch(crawl):
        raise TaskError("bad-listing", "collinfo.json names no crawl")
    return crawl


def wet_urls(mirror: str | None, listing: bytes) -> list[str]:
    try:
        if listing.startswith(b"\x1f\x8b"):
            unzipper = zlib.decompressobj(31)
            listing = unzipper.decompress(listing, MAX_LISTING_BYTES)
            if not unzipper.eof:
                raise TaskError("bad-listing", "wet.paths.gz is cut short or too large")
        paths = listing.decode().split()
    except (zlib.error, UnicodeDecodeError):
        paths = []
    if not paths or not all(map(_PATH.fullmatch, paths)):
        raise TaskError("bad-listing", "wet.paths.gz is not a list of paths")
    return [root(mirror) + path for path in paths]
