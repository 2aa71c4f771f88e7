"""RSS, Atom and JSON feeds."""

import io
import json
import re
from html import escape
from typing import Any

from harvester.errors import TaskError
from harvester.fetch.urls import normalise
from harvester.readers.listings.entries import MOST_ENTRIES, DateReader, Entry, Listing
from harvester.readers.listings.leads import Way

# RFC 5005: a paged feed, and an archived one.
_NEXT = ("next", "prev-archive")
_LARGE_REFERENCE = re.compile(r"&#(?:([0-9]{5,})|[xX]([0-9a-fA-F]{4,}));?")


def xml_feed(text: str, url: str, dates: DateReader) -> Listing:
    # Imported here, since it takes longer than most commands.
    import feedparser

    text = _LARGE_REFERENCE.sub(_if_a_character, text)
    # Given bytes or a string, feedparser would take them for a path or a URL and open it.
    feed = feedparser.parse(
        io.BytesIO(text.encode(errors="replace")),
        response_headers={"content-type": "application/xml; charset=utf-8"},
        sanitize_html=False,
        resolve_relative_uris=False,
    )
    entries = tuple(_xml_entry(entry, url, dates) for entry in feed.entries[:MOST_ENTRIES])
    following = (link.get("href", "") for link in feed.feed.get("links", ()) if link.get("rel") in _NEXT)
    next_page = _link(next(following, ""), url)
    return Listing(Way.FEED_ENTRY, entries, len(feed.entries[MOST_ENTRIES:]), next_page, dates.unreadable)


def json_feed(text: str, url: str, dates: DateReader) -> Listing | None:
    """None for other JSON."""
    try:
        feed = json.loads(text, strict=False)
    except (ValueError, RecursionError) as error:
        if "jsonfeed.org" in text[:500]:
            raise TaskError("bad-feed", f"it is not valid JSON: {error}") from None
        return None
    if not (isinstance(feed, dict) and "jsonfeed.org" in str(feed.get("version"))):
        return None
    items = feed["items"] if isinstance(feed.get("items"), list) else []
    entries = tuple(_json_entry(item, url, dates) for item in items[:MOST_ENTRIES] if isinstance(item, dict))
    next_page = _link(feed["next_url"], url) if isinstance(feed.get("next_url"), str) else ""
    return Listing(Way.FEED_ENTRY, entries, len(items[MOST_ENTRIES:]), next_page, dates.unreadable)


def _if_a_character(reference: re.Match[str]) -> str:
    """Some generators write an emoji as two surrogates, on which feedparser fails."""
    code = int(reference[1][:20]) if reference[1] else int(reference[2], 16)
    return " " if 0xD800 <= code <= 0xDFFF or code > 0x10FFFF or len(reference[0]) > 20 else reference[0]


def _xml_entry(entry: Any, url: str, dates: DateReader) -> Entry:
    # feedparser offers any `id` as the link, but only an absolute one is meant as such.
    link = entry.get("feedburner_origlink") or entry.get("link", "")
    base = "" if link == entry.get("id") and not entry.get("links") else url
    date = dates.first(*(entry[name] for name in ("published", "created", "updated") if name in entry))
    parts = [entry.get("title_detail"), *(entry.get("content") or [entry.get("summary_detail")])]
    blocks = [part.value if "html" in part.type else escape(part.value) for part in parts if part]
    return Entry(_link(link, base), date, _page(blocks))


def _json_entry(item: dict[str, Any], url: str, dates: DateReader) -> Entry:
    field = {name: value for name, value in item.items() if isinstance(value, str)}.get
    text = field("content_html") or escape(field("content_text") or field("summary", "")).replace("\n\n", "<p>")
    return Entry(
        _link(field("url", ""), url) or _link(field("id", ""), ""),
        dates.first(field("date_published"), field("date_modified")),
        _page([escape(field("title", "")), text]),
    )


def _link(target: str, base: str) -> str:
    return (normalise(target, base) or "") if target.strip() else ""


def _page(blocks: list[str]) -> str:
    body = "".join(f"<div>{block}</div>" for block in blocks if block.strip())
    return body and f"<html><body>{body}</body></html>"
