"""The date of publication that a page declares. Dates in its prose are not guessed at."""

import re
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from email.utils import parsedate_to_datetime

from harvester.page import timestamp
from harvester.text.html import Attributes, Html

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
_OF_A_DATE = re.compile(rb"""=["' ]{0,3}(?:\d{4}|\d\d? [A-Z]|\w{3}, )""")
_JSON_LD = re.compile(rb'"datePublished"\s{0,9}:\s{0,9}"([^"]{8,40})"')
_DAY = re.compile(r"(\d{4})[-/]?(\d\d)[-/]?(\d\d)(?!\d)(?:[T ](\d\d:\d\d(?::\d\d)?)[.\d]* ?(Z|[+-]\d\d:?\d\d)?)?")


def publication_date(html: Html, front_matter: str, fetched_at: str) -> str | None:
    for claim in _claims(html, front_matter):
        moment = _parse(claim.strip()[:60])
        if moment and moment >= EARLIEST and moment - (_parse(fetched_at) or moment) <= timedelta(days=1):
            return timestamp(moment)
    return None


def _claims(html: Html, front_matter: str) -> Iterator[str]:
    yield from _FRONT_MATTER.findall(front_matter)
    declared: dict[str, str] = {}
    tags = html.attributes("meta", "time", holding=_OF_A_DATE)
    for tag in (tag for tag in tags if "meta" in tag):
        name = tag.get("property") or tag.get("name") or tag.get("itemprop") or ""
        declared.setdefault(name.lower(), tag.get("content") or "")
    yield from (declared[name] for name in META_NAMES if name in declared)
    if found := _JSON_LD.search(html.source):
        yield found[1].decode(errors="replace")
    yield from _times([tag for tag in tags if "time" in tag and tag.get("datetime")])


def _times(times: list[Attributes]) -> Iterator[str]:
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
