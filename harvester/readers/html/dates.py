"""The date of publication that a page declares. Dates in its prose are not guessed at."""

import re
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from email.utils import parsedate_to_datetime

from selectolax.lexbor import LexborHTMLParser

from harvester.readers.page import timestamp

EARLIEST = datetime(1991, 1, 1, tzinfo=UTC)
"""Before the web, a date is a placeholder, such as 1970, or that of the work which the page is about."""

# Best first. Dates of modification are left out.
META_NAMES = (
    *("article:published_time", "og:article:published_time", "og:published_time", "datepublished"),
    *("citation_publication_date", "citation_date", "dcterms.issued", "dc.date.issued", "pubdate", "publishdate"),
    *("dcterms.created", "dc.date.created", "dcterms.date", "dc.date", "date"),
)
_FRONT_MATTER = re.compile(
    r"""^(?:date|published|pubdate|publishdate) *[:=]\s{0,9}(?:created: *)?["']?(\d.*)""", re.I | re.M
)
_JSON_LD = re.compile(rb'"datePublished"\s{0,9}:\s{0,9}"([^"]{8,40})"')
_DAY = re.compile(r"(\d{4})[-/]?(\d\d)[-/]?(\d\d)(?!\d)(?:[T ](\d\d:\d\d(?::\d\d)?)[.\d]* ?(Z|[+-]\d\d:?\d\d)?)?")


def publication_date(tree: LexborHTMLParser, source: bytes, front_matter: str, fetched_at: str) -> str | None:
    for claim in _claims(tree, source, front_matter):
        moment = _parse(claim.strip()[:60])
        if moment and moment >= EARLIEST and moment - (_parse(fetched_at) or moment) <= timedelta(days=1):
            return timestamp(moment)
    return None


def _claims(tree: LexborHTMLParser, source: bytes, front_matter: str) -> Iterator[str]:
    yield from _FRONT_MATTER.findall(front_matter)
    declared: dict[str, str] = {}
    for element in tree.tags("meta"):
        tag = element.attributes
        name = (tag.get("property") or tag.get("name") or tag.get("itemprop") or "").lower()
        if name in META_NAMES and (content := tag.get("content")):
            declared.setdefault(name, content)
    yield from (declared[name] for name in META_NAMES if name in declared)
    if found := _JSON_LD.search(source):
        yield found[1].decode(errors="replace")
    yield from _times([element.attributes for element in tree.tags("time") if element.attrs.get("datetime")])


def _times(times: list[dict[str, str | None]]) -> Iterator[str]:
    """A `<time>` that says what it is, or the only one: others date comments, events and other articles."""
    for tag in times:
        role = f"{tag.get('itemprop')} {tag.get('class')}".lower()
        if "pubdate" in tag or "published" in role or "entry-date" in role or (len(times) == 1 and "modif" not in role):
            yield tag["datetime"] or ""


def _parse(claim: str) -> datetime | None:
    try:
        if found := _DAY.match(claim):
            year, month, day, time, zone = found.groups("")
            moment = datetime.fromisoformat(f"{year}-{month}-{day}T{time or '00:00'}{zone}")
        else:
            moment = parsedate_to_datetime(claim)
        return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        return None
