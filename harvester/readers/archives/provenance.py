"""Where and when an archived page was found."""

from datetime import UTC, datetime
from urllib.parse import quote

from harvester.fetch.urls import normalise, site_of
from harvester.readers.archives.archive import Archive
from harvester.readers.page import timestamp
from harvester.settings.stored import redacted


def origin_of(address: str, place: str, archive: Archive) -> tuple[str, str]:
    """A page's URL and site. One that names no address is known by its place in the archive."""
    if url := normalise(address):
        return redacted(url), site_of(url)
    if address.startswith(("file:", "metadata:", "dns:", "urn:")):
        return quote(address, safe="/:%", errors="replace"), archive.site
    return f"{archive.url}#{quote(place.strip('<>'), safe=':=', errors='replace')}", archive.site


def date_of(text: object) -> str | None:
    if not isinstance(text, str):
        return None
    try:
        moment = datetime.fromisoformat(text.strip().replace("/", "-"))
        return timestamp(moment if moment.tzinfo else moment.replace(tzinfo=UTC)) if moment.year > 1 else None
    except (ValueError, OverflowError):
        return None
