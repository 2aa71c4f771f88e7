"""What a feed or a sitemap lists."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from harvester.readers.html.dates import EARLIEST
from harvester.readers.listings.leads import Way
from harvester.readers.page import timestamp

MOST_ENTRIES = 50_000
"""The sitemap protocol's own limit."""


@dataclass(frozen=True, slots=True)
class Entry:
    url: str
    """Normalised; empty if the entry has no http or https link."""
    published: str | None = None
    """Failing that, the date of its last change: its text existed by then."""
    html: str = ""
    """The title and the text that a feed carries."""


@dataclass(frozen=True, slots=True)
class Listing:
    way: Way
    """What its entries are: those of a feed, of a sitemap or of a sitemap index."""
    entries: tuple[Entry, ...]
    dropped: int = 0
    """How many more it had, past the limit."""


def credible_date(claim: object) -> str | None:
    """An ISO 8601 date, unless it is a placeholder such as 1970 or lies in the future."""
    try:
        moment = datetime.fromisoformat(str(claim).strip())
        moment = moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        return None
    return timestamp(moment) if EARLIEST <= moment <= datetime.now(UTC) + timedelta(days=1) else None
