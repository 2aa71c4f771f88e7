"""Feeds and sitemaps."""

import gzip
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from harvester.errors import TaskError
from harvester.readers.listings import detection as listings
from harvester.readers.listings.leads import Way
from morphology.profile import load_profile

URL, DATE = "http://example.org/flux", "2019-03-01T08:00:00Z"
ITEM = "<item><link>{}</link><pubDate>Fri, 01 Mar 2019 09:00:00 +0100</pubDate><description>{}</description></item>"
FRENCH = load_profile()
PAGE = "<p>Le {} est lent sur ce serveur.</p>"


def listing_of(body, url):
    return listings.listing_of(body, url, FRENCH)


def rss(*items):
    return f'<rss version="2.0"><channel>{"".join(ITEM.format(*item) for item in items)}</channel></rss>'


def sitemap(*urls, root="urlset", child="url"):
    return (
        f"<{root}>{''.join(f'<{child}><loc>{url}</loc><lastmod>{DATE}</lastmod></{child}>' for url in urls)}</{root}>"
    )


def index(*urls):
    return sitemap(*urls, root="sitemapindex", child="sitemap")


LISTINGS = {
    "rss": rss(("/été?a=1&b=2", "Un été")),
    "rdf": '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://purl.org/rss/1.0/" '
    f'xmlns:dc="http://purl.org/dc/elements/1.1/"><item><link>/été?a=1&amp;b=2</link><dc:date>{DATE}</dc:date>'
    "</item></rdf:RDF>",
    "atom": '<feed xmlns="http://www.w3.org/2005/Atom"><entry><link rel="replies" href="/x"/>'
    f'<link href="été?a=1&amp;b=2"/><updated>2021-01-01</updated><published>{DATE}</published></entry></feed>',
    "json": json.dumps(
        {"version": "https://jsonfeed.org/version/1.1", "items": [{"url": "/été?a=1&b=2", "date_published": DATE}, 7]},
        ensure_ascii=False,
    ),
    "sitemap": sitemap("\n http://example.org/été?a=1&b=2 "),
    "cdata": sitemap("<![CDATA[/été?a=1&b=2]]>"),
    "index": index("/été?a=1&amp;b=2"),
}
SAVED = {
    "utf-8": str.encode,
    "blank lines and a mark": lambda text: f"\n\n{text}".encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("name", LISTINGS)
def test_reads_each_format_however_it_was_saved(name, saved):
    entries = listing_of(SAVED[saved](LISTINGS[name]), URL).entries
    assert [(entry.url, entry.published) for entry in entries] == [("http://example.org/%C3%A9t%C3%A9?a=1&b=2", DATE)]


def test_reads_a_declared_charset_past_a_style_sheet_and_comments():
    prolog = '<?xml version="1.0" encoding="ISO-8859-1"?>\n<?xml-stylesheet href="a.xsl"?><!-- <html> -->'
    assert "Un été" in listing_of((prolog + LISTINGS["rss"]).encode("latin-1"), URL).entries[0].html


def test_a_feeds_relative_links_follow_its_xml_base():
    feed = b'<feed xmlns="http://www.w3.org/2005/Atom" xml:base="/blog/"><entry><link href="a"/></entry></feed>'
    assert listing_of(feed, URL).entries[0].url == "http://example.org/blog/a"


def test_reads_a_list_of_urls_as_a_sitemap():
    listing = listing_of(b"http://example.org/a\r\n\r\nhttp://example.org/b\r\n", URL)
    assert (listing.way, len(listing.entries)) == (Way.SITEMAP_ENTRY, 2)


@pytest.mark.parametrize(
    "body", [b"", b"<html><rss>", b'{"a": 1}', b"{", b"http://example.org/ est un site", b"\x1f\x8b!"]
)
def test_anything_else_is_no_listing(body):
    assert listing_of(body, URL) is None


def test_keeps_what_is_whole_of_a_cut_sitemap_and_leaves_images_out():
    body = b"<urlset><url><loc>/a</loc><image:image><image:loc>/i</image:loc></image:image></url><url><loc>/b"
    assert [entry.url for entry in listing_of(body, URL).entries] == ["http://example.org/a"]


@pytest.mark.parametrize("date", ["1970-01-01", "2999-01-01", "hier", "0001-01-01T00:00+23:00"])
def test_a_placeholder_is_no_date(date):
    assert listing_of(sitemap("/a").replace(DATE, date).encode(), URL).entries[0].published is None


def test_entities_are_never_expanded(tmp_path):
    (tmp_path / "note").write_text("contenu")
    doctype = f'<!DOCTYPE x [<!ENTITY a "contenu"><!ENTITY b SYSTEM "{(tmp_path / "note").as_uri()}">]>'
    for document in (rss(("/a", "&a;&b;")), sitemap("/&a;&b;")):
        (entry,) = listing_of((doctype + document).encode(), URL).entries
        assert "contenu" not in entry.url + entry.html


def test_a_broken_json_feed_is_named_rather_than_scanned_as_a_page():
    with pytest.raises(TaskError, match=r"bad-feed.*line 1"):
        listing_of(LISTINGS["json"].encode()[:-5], URL)


def test_a_gzipped_listing_has_a_limit(monkeypatch):
    monkeypatch.setattr(listings, "LARGEST_LISTING", 10_000)
    with pytest.raises(TaskError, match="too-large"):
        listing_of(gzip.compress(b"<urlset>" + b" " * 20_000), URL)


DAMAGE = [
    b"",
    b"<",
    b"&",
    b"&#0;",
    b"&#xd800;",
    b"&#99999999999;",
    b"\xff",
    b"\0",
    b"<![",
    b"</item>",
    b'"',
    b"[",
    b"<!",
]


@settings(derandomize=True, max_examples=250, deadline=None, database=None)
@given(st.sampled_from(sorted(LISTINGS)), st.integers(0, 300), st.integers(0, 30), st.sampled_from(DAMAGE))
def test_a_damaged_listing_gives_sound_entries_or_none(name, start, length, damage):
    body = LISTINGS[name].encode()
    try:
        listing = listing_of(body[:start] + damage + body[start + length :], URL)
    except TaskError as error:
        assert (name, error.reason) == ("json", "bad-feed")
        return
    assert listing is None or all(
        entry.url.startswith("http") and entry.url.isascii() for entry in listing.entries if entry.url
    )


async def test_finds_feeds_and_sitemaps_from_the_home_page_and_robots(site, crawl):
    site.robots(f"Sitemap: {site.url('/index')}")
    site.reply("/", '<link rel="alternate" type="application/rss+xml" href="/flux"><p>Voir <a href="/a">ici</a>.</p>')
    site.reply("/flux", rss(("/a?utm_medium=rss", "")), type="text/plain")
    site.reply("/index", index("/index", "/plan.xml.gz"))
    site.reply("/plan.xml.gz", gzip.compress(sitemap("/b").encode()), type="application/gzip")
    site.reply("/a", PAGE.format("requêtage"))
    site.reply("/b", '<meta property="article:published_time" content="2011-05-04">' + PAGE.format("podcastage"))

    found = await crawl(site.url("/"), depth=1)

    assert sorted(site.paths) == ["/", "/a", "/b", "/flux", "/index", "/plan.xml.gz"]
    assert {row["word"]: row["first_seen"][:10] for row in found.candidates} == {
        "requêtage": "2019-03-01",
        "podcastage": "2011-05-04",
    }


async def test_a_named_feed_is_read_with_its_entries_and_revisited_cheaply(site, sites, crawl):
    (other,) = sites(1)
    items = [("/a", "Résumé."), (other.url("/b"), "Le podcastage est lent."), ("/mort", "Le bidouillonnage est lent.")]
    site.reply("/flux", rss(*items), headers={"ETag": '"1"'})
    site.reply("/a", PAGE.format("requêtage"))

    await crawl(site.url("/flux"))
    found = await crawl(site.url("/flux"))

    assert {row["word"]: row["url"] for row in found.candidates} == {
        "requêtage": site.url("/a"),
        "podcastage": other.url("/b"),
        "bidouillonnage": site.url("/mort"),
    }
    assert [request.status for request in site.requests_for("/flux")] == [200, 304]
    assert not other.requests


async def test_indexes_within_indexes_end(site, crawl):
    for number in range(9):
        site.reply(f"/{number}", index(f"/{number + 1}"))

    found = await crawl(site.url("/0"))

    assert found.reasons == {site.url("/4"): "too-nested"}
