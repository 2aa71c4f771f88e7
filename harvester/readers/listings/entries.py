"""What a feed or a sitemap lists."""

from dataclasses import dataclass

from harvester.readers.dates import web_date
from harvester.readers.listings.leads import Way
from morphology.profile import Profile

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
    next_page: str = ""
    """The URL at which a feed goes on."""
    unreadable_date: str = ""
    """The first that was of no use, as it is written."""
    damage: str = ""
    """Where it is broken, if entries were lost by that."""


class DateReader:
    """Reads the dates of one listing, and remembers one that it could not."""

    def __init__(self, profile: Profile) -> None:
        self._profile = profile
        self.unreadable = ""

    def first(self, *claims: str | None) -> str | None:
        written = [claim for claim in claims if claim and claim.strip()]
        date = next(filter(None, (web_date(claim, self._profile) for claim in written)), None)
        if written and not date:
            self.unreadable = self.unreadable or written[0].strip()[:60]
        return date
