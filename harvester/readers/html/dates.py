"""The date of publication that a page declares in its metadata."""

import re
from collections.abc import Iterator

from selectolax.lexbor import LexborNode

# Best first. Dates of modification are left out.
META_NAMES = (
    *("article:published_time", "og:article:published_time", "og:published_time", "datepublished"),
    *("citation_online_date", "citation_publication_date", "citation_date", "dcterms.issued", "dc.date.issued"),
    *("pubdate", "publishdate", "publish-date", "publish_date", "publicationdate", "parsely-pub-date", "sailthru.date"),
    *("dcterms.created", "dc.date.created", "dc:date.created", "dcterms.date", "dc.date", "dc:date", "date"),
)
_NAMES = frozenset((*META_NAMES, "generator"))
_FRONT_MATTER = re.compile(
    r"""^(?:date|published|pubdate|publishdate) *[:=]\s{0,9}(?:created: *)?["']?(\w[^"'\n]*)""", re.I | re.M
)
_PUBLISHED = re.compile(rb'"datePublished"\s{0,9}:\s{0,9}"([^"]{8,40})"')
_MODIFIED = re.compile(rb'"dateModified"\s{0,9}:\s{0,9}"([^"]{8,40})"')
_SHORTEST_DAY = len("20200516")


def declared_dates(metas: list[LexborNode], source: bytes, front_matter: str) -> Iterator[str]:
    """As they are written, best first."""
    yield from _FRONT_MATTER.findall(front_matter)
    declared: dict[str, str] = {}
    for element in metas:
        tag = element.attributes
        name = (tag.get("property") or tag.get("name") or tag.get("itemprop") or "").lower()
        if name in _NAMES and len(content := tag.get("content") or "") >= _SHORTEST_DAY:
            declared.setdefault(name, content)
    # A wiki's page is rewritten for years after it is created.
    is_wiki = declared.get("generator", "").startswith("MediaWiki")
    if declared and not is_wiki:
        yield from (declared[name] for name in META_NAMES if name in declared)
    if found := (_MODIFIED if is_wiki else _PUBLISHED).search(source):
        yield found[1].decode(errors="replace")
