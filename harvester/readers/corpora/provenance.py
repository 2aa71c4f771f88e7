"""Where and when a page of a corpus was found."""

from dataclasses import replace
from urllib.parse import quote

from harvester.fetch.urls import normalise, site_of
from harvester.readers.corpora.corpus import Corpus
from harvester.readers.page import Page, timestamp
from harvester.settings.stored import redacted

_PLAIN = "text/plain; charset=utf-8"


def origin_of(address: str, place: str, corpus: Corpus) -> tuple[str, str]:
    """A page's URL and site. One that names no address is known by its place in the corpus."""
    if url := address and normalise(address):
        return redacted(url), site_of(url)
    if address.startswith(("file:", "metadata:", "dns:", "urn:")):
        return quote(address, safe="/:%", errors="replace"), corpus.site
    return f"{corpus.url}#{quote(place.strip('<>'), safe=':=', errors='replace')}", corpus.site


def within(page: Page, place: str) -> Page:
    """For a page that shares its address with others, which would otherwise be taken for its versions."""
    return page if "#" in page.url else replace(page, url=f"{page.url}#{quote(place, safe=':=', errors='replace')}")


def text_page(
    text: str,
    corpus: Corpus,
    place: str = "",
    *,
    address: str = "",
    published: str | None = None,
    fetched_at: str | None = None,
) -> Page:
    """With no place and no address, the page is the whole file."""
    url, site = origin_of(address, place, corpus) if place or address else (corpus.url, corpus.site)
    return Page(url, site, text.encode(errors="replace"), fetched_at or timestamp(), _PLAIN, published, corpus.index)
