"""The links of a page, and what its meta tags ask of robots."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from selectolax.lexbor import LexborHTMLParser

from harvester.readers.page import Links

MAX_LINKS = 20_000
MAX_TARGET = 4096
DIRECTIVES = ("robots", "webaffix", "tdm-reservation")

_FEED_TYPE = re.compile(r"\s*application/(?:rss\+xml|atom\+xml|rdf\+xml|feed\+json)", re.I)
_REFRESH = re.compile(r"""[\s\d.]*+[;,]\s*+(?:url\s*+=\s*+)?["']?([^"']+)""", re.I)

Attributes = dict[str, str | None]
Directives = tuple[tuple[str, str], ...]


def links_of(tree: LexborHTMLParser) -> tuple[Links, Directives]:
    named: dict[str, list[Attributes]] = defaultdict(list)
    for element in tree.css("a, area, base, frame, iframe, link, meta"):
        named[element.tag or ""].append(element.attributes)
    anchors = [tag.get("href") for tag in named["a"] + named["area"] if "rel" not in tag or not _is(tag, "nofollow")]
    frames = [tag.get("src") for tag in named["frame"] + named["iframe"]]
    feeds = [tag for tag in named["link"] if _FEED_TYPE.match(tag.get("type") or "") and _is(tag, "alternate")]
    sequels = [tag.get("href") for tag in named["link"] if _is(tag, "next")]
    pages = _distinct((*_refreshes(named["meta"]), *sequels, *anchors, *frames))
    links = Links(
        base=_first(tag.get("href") for tag in named["base"]),
        pages=pages[:MAX_LINKS],
        dropped=len(pages[MAX_LINKS:]),
        feeds=_distinct(tag.get("href") for tag in feeds)[:MAX_LINKS],
        canonical=_first(tag.get("href") for tag in named["link"] if _is(tag, "canonical")),
    )
    return links, tuple(dict.fromkeys(_directives(named["meta"])))


def _directives(metas: list[Attributes]) -> Iterator[tuple[str, str]]:
    for meta in metas:
        if (name := _value(meta, "name")) in DIRECTIVES:
            yield name, _value(meta, "content")[:MAX_TARGET]


def _refreshes(metas: list[Attributes]) -> Iterator[str]:
    for meta in metas:
        if _value(meta, "http-equiv") == "refresh" and (found := _REFRESH.match(meta.get("content") or "")):
            yield found[1]


def _value(tag: Attributes, name: str) -> str:
    return (tag.get(name) or "").strip().lower()


def _is(tag: Attributes, relation: str) -> bool:
    return relation in _value(tag, "rel").replace(",", " ").split()


def _distinct(targets: Iterable[str | None]) -> tuple[str, ...]:
    stripped = dict.fromkeys(map(str.strip, filter(None, targets)))
    return tuple([target for target in stripped if 0 < len(target) <= MAX_TARGET])


def _first(targets: Iterable[str | None]) -> str:
    return next(iter(_distinct(targets)), "")
