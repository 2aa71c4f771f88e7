"""Whole harvests of hosts that ask for patience, or that fail."""

from email.utils import formatdate

from harvester.fetch import body
from harvester.runtime.harvest import resume_harvest
from tests.loopback import Replies, Response

PAGE = "<p>Le requêtage est lent sur ce serveur.</p>"


def with_pages(site, count, **options):
    site.otherwise = lambda request: Response(PAGE, **options)
    return [site.url(f"/{number}") for number in range(count)]


def refuse_once(site, status, headers):
    """Whichever page is asked for first."""
    site.robots("")
    site.reply("/.well-known/tdmrep.json", status=404)
    site.otherwise = Replies().then(status=status, headers=headers).then(PAGE).next


async def test_waits_as_retry_after_asks_and_only_that_host_pauses(sites, crawl):
    seconds, date, negative, year, healthy = sites(5)
    urls = [url for one in (seconds, date, negative, year, healthy) for url in with_pages(one, 2)]
    refuse_once(seconds, 429, {"Retry-After": "2"})
    refuse_once(date, 503, {"Date": formatdate(10**9), "Retry-After": formatdate(10**9 + 1)})
    refuse_once(negative, 503, {"Retry-After": "-5"})
    refuse_once(year, 429, {"Retry-After": "31536000"})

    found = await crawl(*urls, connections=1)

    for paused, pause in [(seconds, 2), (date, 1)]:
        refused, following = paused.requests[2:4]
        assert following.time - refused.time >= pause
    assert healthy.requests[-1].time < seconds.requests[3].time
    assert len(year.paths) == 1
    assert found.reasons == {year.url("/0"): "retry-after", year.url("/1"): "retry-after"}
    assert found.counters["pages"] == 8


async def test_nothing_is_fetched_before_the_rules_are_known_nor_sooner_than_they_allow(sites, crawl):
    slow, paced = sites(2)
    slow.robots("\ufeffUser-agent: *\nDisallow: /1\n", wait=2)
    paced.robots("User-agent: *\nCrawl-delay: 0.5\n")

    await crawl(*with_pages(slow, 3), *with_pages(paced, 3))

    assert sorted(slow.paths) == ["/0", "/2"]
    assert slow.requests[1].time - slow.requests[0].time >= 2
    assert len(paced.requests) == 5 and paced.gap_between_requests() >= 0.5


async def test_robots_files_that_redirect_among_busy_hosts(sites, crawl):
    one, other, alias, canonical = sites(4)
    one.redirect("/robots.txt", other.url("/robots.txt"))
    other.redirect("/robots.txt", one.url("/robots.txt"))
    alias.redirect("/robots.txt", canonical.url("/robots.txt"))
    canonical.robots("User-agent: *\nDisallow: /1")

    await crawl(*(url for host in (one, other, alias, canonical) for url in with_pages(host, 2)), delay=0.05)

    assert sorted(one.paths) == sorted(other.paths) == ["/0", "/1"]
    assert alias.paths == canonical.paths == ["/0"]
    assert min(host.gap_between_requests() for host in (one, other, alias, canonical)) >= 0.05


async def test_the_delay_holds_for_rules_redirects_and_retries_too(site, crawl):
    site.redirect("/0", "/cible")
    site.reply("/1", reset_after=-1).then(PAGE)

    await crawl(*with_pages(site, 3), delay=0.1)

    assert len(site.requests) == 7 and site.gap_between_requests() >= 0.1
    assert site.most_at_once == 1


async def test_connections_to_a_host_are_capped(site, crawl):
    await crawl(*with_pages(site, 12, wait=0.1), connections=3)

    assert 1 < site.most_at_once <= 3


async def test_faulty_pages_are_retried_then_counted_and_can_be_tried_again(site, sites, crawl, monkeypatch):
    monkeypatch.setattr(body, "DRIP_SECONDS", 0.1)
    (healthy,) = sites(1)
    site.reply("/0", PAGE * 99, drip=0.05)
    site.reply("/1", PAGE, reset_after=9)
    site.reply("/2", status=502)
    site.reply("/3", status=404)
    site.reply("/4", PAGE, reset_after=9).then(PAGE)
    site.reply("/5", b"%PDF-1.4\n" + bytes(range(256)))

    found = await crawl(*with_pages(site, 6), *with_pages(healthy, 5), retries=2)

    reasons = [found.reasons.get(site.url(f"/{number}")) for number in range(6)]
    assert reasons[:5] == ["timeout", "reset", "http-502", "http-404", None] and reasons[5]
    assert [len(site.requests_for(f"/{number}")) for number in range(6)] == [3, 3, 3, 1, 2, 1]
    assert (found.counters["pages"], len(healthy.paths)) == (6, 5)

    for number in range(6):
        site.reply(f"/{number}", PAGE)
    await resume_harvest(found.db, None, {}, retry_failed=True)
    assert [len(site.requests_for(f"/{number}")) for number in range(6)] == [4, 4, 4, 2, 2, 2]


async def test_a_server_that_closes_each_connection_without_saying_so(site, crawl):
    reply = b"HTTP/1.1 200 OK\r\nContent-Length: %d\r\n\r\n%s" % (len(PAGE.encode()), PAGE.encode())

    found = await crawl(*with_pages(site, 40, raw=reply))

    assert (found.counters["pages"], len(site.paths)) == (40, 40)


def test_an_unreachable_seed_gets_one_line(site, cli):
    site.close()

    result = cli("harvest", f"http://me:s3cret@{site.host}/", "--jobs", 1)

    (line,) = result.stderr.splitlines()
    assert result.returncode == 1
    assert site.url("/") in line and "connection refused" in line and "s3cret" not in line
