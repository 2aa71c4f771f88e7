"""A page as it was fetched, the links that it holds, and why one may not be read."""

from dataclasses import dataclass
from datetime import UTC, datetime


def timestamp(moment: datetime | None = None) -> str:
    """A moment, now by default, in the one form that the database holds."""
    return (moment or datetime.now(UTC)).astimezone(UTC).isoformat(timespec="seconds").replace("+00:00", "Z")


@dataclass(frozen=True, slots=True)
class Page:
    url: str
    site: str
    body: bytes
    fetched_at: str
    content_type: str = ""
    """As in the HTTP header, with its charset if there is one. When empty, the URL and the body decide."""
    published: str | None = None
    """The date that a feed or an archive gave; the page's own markup is the fallback."""
    index: bool = False
    """Prepare the page for the embedded index instead of scanning it."""
    links: bool = False
    """Also list its links."""
    listed: str | None = None
    """The date in the feed or the sitemap that led to it. The earlier of this and the page's own is kept."""


@dataclass(frozen=True, slots=True)
class Links:
    """Link targets as the page wrote them, in order and without repeats."""

    base: str = ""
    """The target of `<base>`."""
    pages: tuple[str, ...] = ()
    """Anchors, areas, frames, meta refresh and `<link rel="next">`, less those marked nofollow."""
    feeds: tuple[str, ...] = ()
    canonical: str = ""
    dropped: int = 0
    """How many more pages there were, past the limit."""


NO_LINKS = Links()


@dataclass(frozen=True, slots=True)
class Failure:
    """Something that was not read, and why. It is counted and the run goes on."""

    location: str
    reason: str
    detail: str = ""
