"""Whole harvests of small sites: links, scope, redirects, traps and revisits."""

from itertools import count

from tests.loopback import Response

A, B, C = (f"<p>Le {word} est lent sur ce serveur.</p>" for word in ("requêtage", "bidouillonnage", "podcastage"))


def endless(link):
    numbers = count(1)
    return lambda request: Response(f'<p>Agenda</p><a href="{link.format(next(numbers))}">suite</a>')


async def test_follows_links_to_the_depth_and_stays_on_the_site(site, sites, crawl):
    (other,) = sites(1)
    site.links("/", "/a", "/a#haut", "./x/../a?utm_source=lettre", "/a?PHPSESSID=12ab", "/logo.png", other.url("/"))
    site.links("/a", "/", "/b", text=A)
    site.links("/b", "/c", text=B)

    found = await crawl(site.url("/"), depth=2, allow_private=True)

    assert found.words == {"requêtage", "bidouillonnage"}
    assert site.paths == ["/", "/a", "/b"]
    assert not other.requests


async def test_depth_0_reads_the_given_urls_alone(site, crawl):
    site.robots("Sitemap: /sitemap.xml")
    site.links("/", "/a", text=A)

    assert (await crawl(site.url("/"), site.url("/#haut"))).words == {"requêtage"}
    assert site.paths == ["/"]


async def test_odd_links_are_resolved_or_skipped(site, crawl):
    site.redirect("/", "/dossier/", 308)
    odd = ["http://", "http://[", "mailto:a@example.org", "/a\x01b", f"//{site.host}/x", " relatif\n", "base", "cadres"]
    site.links("/dossier/", *odd)
    site.reply("/dossier/base", '<base href="/ailleurs/"><p>Voir <a href="page">ici</a>.</p>')
    site.reply(
        "/dossier/cadres", '<meta http-equiv="refresh" content="0; url=/r"><frameset><frame src="/f"></frameset>'
    )

    await crawl(site.url("/"), depth=2)

    assert sorted(site.paths) == [
        *("/", "/a%01b", "/ailleurs/page", "/dossier/", "/dossier/base", "/dossier/cadres", "/dossier/relatif"),
        *("/f", "/r", "/x"),
    ]


async def test_follows_redirects_as_a_browser_would(site, crawl):
    site.redirect("/latin", "/café")
    site.reply("/caf%E9", A)
    site.redirect("/a&b", "/a%26b", 301)
    site.reply("/a%26b", B)
    site.reply("/cookie", lambda request: Response(C) if request.headers["Cookie"] == "ok=1" else bounce)
    bounce = Response(status=302, headers={"Location": "/cookie", "Set-Cookie": "ok=1"})
    site.redirect("/jeton", "/jeton?PHPSESSID=1a")
    site.reply("/jeton?PHPSESSID=1a", "<p>Bonjour.</p>")
    site.redirect("/doublon", "/a%26b", 307)

    found = await crawl(*map(site.url, ["/latin", "/a&b", "/jeton", "/cookie", "/doublon"]))

    assert found.words == {"requêtage", "bidouillonnage", "podcastage"}
    assert (found.counters["pages"], found.reasons) == (4, {})
    assert len(site.requests_for("/a%26b")) == 1


async def test_a_redirect_that_leads_nowhere_is_counted_and_not_fetched(site, sites, crawl):
    (other,) = sites(1)
    site.robots("User-agent: *\nDisallow: /interdit")
    site.links("/", "/un", "/deux", "/soi", "/dehors", "/vers-interdit", "/ftp", "/fin")
    targets = {"/un": "/deux", "/deux": "/un", "/soi": "/soi", "/dehors": other.url("/"), "/ftp": "ftp://example.org/"}
    for path, target in (targets | {"/vers-interdit": "/interdit"}).items():
        site.redirect(path, target)
    site.otherwise = lambda request: Response(status=302, headers={"Location": f"/fin{len(site.requests)}"})

    found = await crawl(site.url("/"), depth=1, allow_private=True)

    assert sorted(found.reasons.values()) == ["bad-redirect", "redirect-loop", "redirect-loop", "too-many-redirects"]
    assert found.counters["skipped:out-of-scope"] == found.counters["skipped:robots"] == 1
    assert "/interdit" not in site.paths and not other.requests


async def test_a_wider_scope_stops_at_private_hosts_and_passwords_stay_home(site, sites, crawl, tmp_path, caplog):
    named, unnamed = sites(2)
    site.links("/", "/vers", "/dehors", unnamed.url("/lien"), text=A)
    site.redirect("/vers", named.url("/b"))
    site.redirect("/dehors", unnamed.url("/"))
    named.reply("/b", B)
    caplog.set_level("DEBUG", "harvester")

    found = await crawl(f"http://me:s3cret@{site.host}/", named.url("/"), depth=1, scope="any")

    assert found.words == {"requêtage", "bidouillonnage"}
    assert not unnamed.requests
    assert found.reasons[unnamed.url("/")] == found.reasons[unnamed.url("/lien")] == "private-address"
    assert all(request.headers["Authorization"] for request in site.requests)
    assert not any(request.headers["Authorization"] for request in named.requests)
    assert b"s3cret" not in caplog.text.encode() + b"".join(path.read_bytes() for path in tmp_path.glob("*.db*"))


async def test_include_and_exclude_choose_among_links(site, crawl):
    site.links("/", "/blog/a", "/blog/tag/a", "/boutique", "/blog/a?replytocom=1")

    await crawl(site.url("/"), depth=1, include="/blog/", exclude=["/tag/", "?*replytocom"])

    assert site.paths == ["/", "/blog/a"]


async def test_traps_end(sites, crawl):
    calendar, nesting, tokens = sites(3)
    calendar.otherwise = endless("/agenda?jour={}")
    nesting.otherwise = endless("sous/")
    tokens.otherwise = endless("/page;jsessionid={0}?sid=a{0}b2c3d4&utm_campaign={0}")

    found = await crawl(calendar.url(), nesting.url(), tokens.url(), depth=10**6, max_pages_per_host=20)

    assert [len(one.paths) for one in (calendar, nesting, tokens)] == [20, 4, 2]
    assert found.counters["skipped:host-budget"] == found.counters["skipped:trap"] == 1


async def test_max_pages_counts_pages_read_not_dead_links(site, crawl):
    site.links("/", "/mort", *(f"/{number}" for number in range(30)))
    site.reply("/mort", status=404)
    site.otherwise = lambda request: Response(A)

    found = await crawl(site.url("/"), depth=1, max_pages=5)

    assert found.counters["pages"] == len(set(site.paths) - {"/mort"}) == 5


async def test_a_short_path_found_late_still_leads_as_deep(site, crawl):
    site.links("/", "/lent", "/1")
    site.links("/1", "/2")
    site.links("/2", "/carrefour")
    site.links("/carrefour", "/fond")
    site.reply("/fond", A)
    link = Response('<p>Voir <a href="/carrefour">ici</a>.</p>')
    site.reply("/lent", lambda request: link if "/carrefour" in site.paths else Response(status=500))

    assert (await crawl(site.url("/"), depth=3, retries=20)).words == {"requêtage"}
    assert len(site.requests_for("/carrefour")) == 1


async def test_nofollow(site, crawl):
    link = '<p>Voir <a href="{}" rel="{}">ici</a>.</p>'.format
    site.reply("/rel", link("/non", "ugc NoFollow"))
    site.reply("/meta", '<meta name="ROBOTS" content="noarchive,NOFOLLOW">' + link("/non", "") + A)
    site.reply("/none", '<meta name="webaffix" content="none">' + link("/non", ""))
    site.reply("/entete", link("/non", ""), headers={"X-Robots-Tag": "webaffix: nofollow"})
    site.reply("/autre", link("/oui", ""), headers={"X-Robots-Tag": "otherbot: nofollow"})
    site.reply("/apercu", '<meta name="robots" content="max-image-preview:none">' + link("/aussi", ""))

    found = await crawl(*map(site.url, ["/rel", "/meta", "/none", "/entete", "/autre", "/apercu"]), depth=1)

    assert set(site.paths[6:]) == {"/oui", "/aussi"}
    assert found.words == {"requêtage"}


async def test_the_mining_opt_out_by_file_header_and_tag(site, crawl):
    tag = '<meta name="{}" content="{}">'.format
    site.reply("/.well-known/tdmrep.json", '[{"location": "/r/", "tdm-reservation": 1}]')
    site.reply("/r/fichier", C)
    site.reply("/entete", C, headers={"TDM-Reservation": "1"})
    site.reply("/balise", tag("tdm-reservation", 1) + C, headers={"TDM-Reservation": "0"})
    site.reply("/large", (tag("tdm-reservation", 1) + C).encode("utf-16"), type="text/html")
    site.reply("/r/entete", A, headers={"TDM-Reservation": "0"})
    site.reply("/r/balise", tag("TDM-Reservation", 0) + B)

    found = await crawl(*map(site.url, ["/r/fichier", "/entete", "/balise", "/large", "/r/entete", "/r/balise"]))

    assert found.words == {"requêtage", "bidouillonnage"}
    assert found.counters["skipped:tdm-reserved"] == 4


async def test_a_revisit_is_conditional_and_still_finds_what_changed_below(site, crawl):
    site.links("/", "/date", "/change", headers={"ETag": '"1"'})
    site.reply("/date", A, headers={"Last-Modified": "Sat, 01 Jan 2022 00:00:00 GMT"})
    site.reply("/change", "<p>Rien.</p>", headers={"ETag": '"1"'}).then(B, headers={"ETag": '"2"'})
    await crawl(site.url("/"), depth=1)
    site.requests.clear()

    found = await crawl(site.url("/"), depth=1)

    assert [site.requests_for(path)[0].status for path in ("/", "/date", "/change")] == [304, 304, 200]
    assert {row["word"]: row["occurrences"] for row in found.candidates} == {"requêtage": 1, "bidouillonnage": 1}

    await crawl(site.url("/date"), vocabulary=False)
    assert site.requests[-1].status == 200
