"""The links of a page, and what its meta tags ask of robots."""

import re
from collections.abc import Iterable, Iterator

from harvester.page import Links
from harvester.text.tree import Tree

MAX_LINKS = 20_000
MAX_TARGET = 4096
DIRECTIVES = ("robots", "webaffix", "tdm-reservation")

_FEED_TYPE = re.compile(r"application/(?:rss\+xml|atom\+xml|rdf\+xml|feed\+json)")
_REFRESH = re.compile(r"""[\s\d.]*+[;,]\s*+(?:url\s*+=\s*+)?["']?([^"']+)""", re.I)

Attributes = dict[str, str]


def links_of(tree: Tree) -> Links:
    """Call it before `tree.flow()`, which takes frames and listings away."""
    heads = list(_each(tree, "link"))
    anchors = (one.get("href", "") for one in _each(tree, "a", "area") if not _is(one, "nofollow"))
    frames = (one.get("src", "") for one in _each(tree, "frame", "iframe"))
    feeds = (one for one in heads if _is(one, "alternate") and _FEED_TYPE.match(one.get("type", "").lower()))
    return Links(
        base=_first(one.get("href", "") for one in _each(tree, "base")),
        pages=_distinct((*_refreshes(tree), *anchors, *frames)),
        feeds=_distinct(one.get("href", "") for one in feeds),
        canonical=_first(one.get("href", "") for one in heads if _is(one, "canonical")),
    )


def directives_of(tree: Tree) -> tuple[tuple[str, str], ...]:
    named = ((one.get("name", "").lower(), one.get("content", "")[:MAX_TARGET].lower()) for one in _each(tree, "meta"))
    return tuple(dict.fromkeys((name, content) for name, content in named if name in DIRECTIVES))


def _each(tree: Tree, *names: str) -> Iterator[Attributes]:
    for name in names:
        for element in tree.elements(name):
            yield {key: value.strip() for key, value in element.attributes.items() if value}


def _is(element: Attributes, relation: str) -> bool:
    return "rel" in element and relation in element["rel"].lower().replace(",", " ").split()


def _refreshes(tree: Tree) -> Iterator[str]:
    for meta in _each(tree, "meta"):
        if meta.get("http-equiv", "").lower() == "refresh" and (found := _REFRESH.match(meta.get("content", ""))):
            yield found[1].strip()


def _distinct(targets: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(target for target in targets if 0 < len(target) <= MAX_TARGET))[:MAX_LINKS]


def _first(targets: Iterable[str]) -> str:
    return next(iter(_distinct(targets)), "")
