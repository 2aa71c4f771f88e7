"""Feeds and crawls lose no text in silence."""

import json

import pytest

from tests.harvester.sources.test_listings import DATE, PAGE, URL, listing_of, rss, sitemap

FIRST, SECOND = "Le requêtage est lent sur ce serveur.", "Le podcastage a repris cet hiver."
CONSENT = "<p>Acceptez nos cookies pour lire la suite de ce site.</p>"
NOTICES = [
    "<br />\n<b>Notice</b>:  Undefined index: page in <b>/www/flux.php</b> on line <b>3</b><br />\n",
    "\nDeprecated: Function split() is deprecated in /www/flux.php on line 3\n" * 200,
    "<br />\n<font size='1'><table><tr><th><span>( ! )</span> Warning: oups</th></tr></table></font>\n",
]


@pytest.mark.parametrize(
    "obstacle",
    [
        lambda site, path: site.reply(path, CONSENT),
        lambda site, path: site.redirect(path, "/consentement"),
        lambda site, path: site.redirect(path, "http://127.0.0.1:9/consentement"),
        lambda site, path: site.reply(path, status=403),
        lambda site, path: site.reply(path, status=503),
        lambda site, path: site.reply(path, "<title>Just a moment...</title>"),
        lambda site, path: site.robots("User-agent: *\nDisallow: /articles"),
    ],
    ids=["consent", "redirect", "other site", "403", "503", "challenge", "robots"],
)
async def test_the_text_of_a_feed_stands_in_for_a_page_that_does_not_give_it(site, crawl, obstacle):
    site.reply("/flux", rss(("/articles/a", FIRST), ("/articles/b", SECOND)))
    site.reply("/consentement", CONSENT)
    obstacle(site, "/articles/a")
    obstacle(site, "/articles/b")

    found = await crawl(site.url("/flux"), retries=1)

    assert {(row["word"], row["url"], row["first_seen"], row["occurrences"]) for row in found.candidates} == {
        ("requêtage", site.url("/articles/a"), DATE, 1),
        ("podcastage", site.url("/articles/b"), DATE, 1),
    }


async def test_a_refused_page_is_still_a_failure_and_a_reserved_one_gives_nothing(site, crawl):
    site.reply("/flux", rss(("/a", FIRST), ("/b", SECOND)))
    site.reply("/a", status=403)
    site.reply("/b", CONSENT, headers={"tdm-reservation": "1"})

    found = await crawl(site.url("/flux"))

    assert (found.words, found.reasons) == ({"requêtage"}, {site.url("/a"): "http-403"})


async def test_a_page_that_holds_the_text_of_its_feed_is_read_alone(site, crawl):
    site.reply("/flux", rss(("/a", "Le requêtage est lent sur ce serveur de…")))
    site.reply("/a", "<p>Le requêtage est lent sur ce serveur de test.</p><aside>Le podcastage a repris.</aside>")

    found = await crawl(site.url("/flux"))

    assert {(row["word"], row["occurrences"], row["dated"]) for row in found.candidates} == {
        ("requêtage", 1, True),
        ("podcastage", 1, False),
    }


async def test_entries_that_share_a_link_are_all_read(site, crawl):
    site.reply("/flux", rss(("/breves#1", FIRST), ("/breves#2", SECOND)))
    site.reply("/breves", CONSENT)

    assert (await crawl(site.url("/flux"))).words == {"requêtage", "podcastage"}


@pytest.mark.parametrize("prolog", ["", '<?xml version="1.0"?>'])
@pytest.mark.parametrize("notice", NOTICES, ids=["html", "many", "xdebug"])
def test_a_notice_before_the_xml(notice, prolog):
    for listing in (rss(("/a", FIRST)), sitemap("/a")):
        assert listing_of((notice + prolog + listing).encode(), URL).entries[0].url == "http://example.org/a"


@pytest.mark.parametrize("opening", ["<html><p>Warning", "Warning: voici un flux.\n```\n", "Un flux :\n\n    "])
def test_a_page_that_quotes_a_feed_is_no_feed(opening):
    assert listing_of(f'{opening}<?xml version="1.0"?>{rss(("/a", FIRST))}'.encode(), URL) is None


@pytest.mark.parametrize(
    "layout", ["<urlset>{}{}</urlset>", "<urlset><url>{}</url>{}</urlset><br>Fin", '{}\n<?xml version="1.0"?>{}']
)
def test_sitemaps_pasted_together(layout):
    listing = listing_of(layout.format(sitemap("/a"), sitemap("/b")).encode(), URL)

    assert [entry.url[-2:] for entry in listing.entries] == ["/a", "/b"]
    assert not listing.damage


async def test_a_sitemap_broken_halfway_is_a_failure(site, crawl):
    site.reply("/plan", sitemap("/a", "/<b", "/c"))
    site.reply("/a", PAGE.format("requêtage"))

    found = await crawl(site.url("/plan"))

    assert (found.words, found.reasons) == ({"requêtage"}, {site.url("/plan"): "bad-feed"})


def atom(text, following):
    entry = f"<entry><content>{text}</content></entry>"
    return f'<feed xmlns="http://www.w3.org/2005/Atom"><link rel="next" href="{following}"/>{entry}</feed>'


def paged_rss(text, following):
    link = f'<channel><atom:link xmlns:atom="http://www.w3.org/2005/Atom" rel="next" href="{following}"/>'
    return rss(("", text)).replace("<channel>", link)


def json_feed(text, following):
    items = [{"content_text": text}]
    return json.dumps({"version": "https://jsonfeed.org/version/1.1", "next_url": following, "items": items})


@pytest.mark.parametrize("feed", [atom, paged_rss, json_feed])
async def test_follows_the_pages_of_a_feed_to_their_end(site, crawl, feed):
    for number in range(7):
        site.reply(f"/{number}", feed(FIRST if number == 6 else "Rien.", f"/{(number + 1) % 7}"))

    assert (await crawl(site.url("/0"))).words == {"requêtage"}
    assert len(site.paths) == 7


async def test_follows_the_next_page_that_a_head_names(site, crawl):
    site.reply("/", '<link rel="next" href="/2"><p>Rien.</p>')
    site.reply("/2", PAGE.format("requêtage"))

    assert (await crawl(site.url("/"), depth=1)).words == {"requêtage"}


@pytest.mark.parametrize("written", ["Mardi, 12 Février, 2019 - 10:30", "mar, 12/02/2019 - 10:30", "1549967400"])
def test_a_feed_is_dated_in_its_own_language(written):
    feed = f"<rss><channel><item><pubDate>{written}</pubDate></item></channel></rss>"

    assert listing_of(feed.encode(), URL).entries[0].published == "2019-02-12T10:30:00Z"


async def test_unreadable_dates_get_one_warning(site, crawl, caplog):
    site.reply("/flux", rss(("", FIRST), ("", SECOND)).replace("Fri, 01 Mar 2019", "un beau jour"))

    found = await crawl(site.url("/flux"))

    assert [row["dated"] for row in found.candidates] == [False, False]
    assert caplog.text.count("un beau jour") == 1


@pytest.mark.parametrize(
    "challenge",
    [
        "<p>Prouvez que vous êtes humain.</p><form action='/{name}'></form>",
        "<p>Prouvez que vous êtes humain. Requête 7f3a{number}.</p>",
        "<p>Patientez, {name}.</p><script>window._cf_chl_opt = 1</script>",
    ],
)
async def test_a_bot_challenge_gets_one_warning_that_names_the_host(site, crawl, caplog, challenge):
    names = ["un", "trois", "six", "huit", "vingt"]
    site.reply("/plan", sitemap(*(f"/{name}" for name in names)))
    for number, name in enumerate(names):
        site.reply(f"/{name}", challenge.format(name=name, number=number))

    await crawl(site.url("/plan"))

    (warning,) = [message for message in caplog.messages if "bot challenge" in message]
    assert warning.startswith(site.url("").removeprefix("http://"))
    assert len(site.paths) == 1 + len(names)


async def test_different_pages_get_no_warning(site, crawl, caplog):
    words = ["requêtage", "podcastage", "grelinage", "zappage"]
    site.reply("/plan", sitemap(*(f"/{number}" for number in range(len(words)))))
    for number, word in enumerate(words):
        site.reply(f"/{number}", PAGE.format(word))

    await crawl(site.url("/plan"))

    assert "challenge" not in caplog.text
