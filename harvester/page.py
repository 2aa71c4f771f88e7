"""What goes into the scan, and what comes out of it."""

from dataclasses import dataclass
from datetime import UTC, datetime

from storage.records import Document, Findings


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


@dataclass(frozen=True, slots=True)
class Links:
    """Link targets as the page wrote them, in order and without repeats."""

    base: str = ""
    """The target of `<base>`."""
    pages: tuple[str, ...] = ()
    """Anchors, areas, frames and meta refresh, less those marked nofollow."""
    feeds: tuple[str, ...] = ()
    canonical: str = ""


@dataclass(frozen=True, slots=True)
class Failure:
    """Something that was not read, and why. It is counted and the run goes on."""

    location: str
    reason: str
    detail: str = ""


@dataclass(frozen=True, slots=True)
class Reading:
    """Exactly one of `findings`, `document` and `failure` is set."""

    findings: Findings | None = None
    document: Document | None = None
    failure: Failure | None = None
    links: Links = Links()
    meta: tuple[tuple[str, str], ...] = ()
    """With `links`: the lower-case name and the content of `robots`, `webaffix` and `tdm-reservation` meta tags."""
