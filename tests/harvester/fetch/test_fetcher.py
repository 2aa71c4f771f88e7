"""One URL at a time, against a server on loopback."""

import gzip
import ssl
import zlib
from base64 import b64encode
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address
from types import SimpleNamespace

import brotli
import pytest

from harvester.errors import NotYet, TaskError, TransientError
from harvester.fetch import body, certificates, leniency
from harvester.fetch.download import download
from harvester.fetch.fetcher import Fetcher
from harvester.fetch.hosts import Hosts
from harvester.fetch.urls import lane_of
from harvester.settings.options import settings_from
from morphology.errors import InputError
from tests.loopback import Response, Site

TEXT = "<p>Le requêtage est lent.</p>".encode()


@pytest.fixture
async def fetcher(site):
    opened = []

    def open_one(trusted=(site.host,), **options):
        opened.append(Fetcher(settings_from({"delay": 0, **options}), Hosts(), frozenset(trusted)))
        return opened[-1]

    yield open_one
    for one in opened:
        await one.__aexit__()


async def get(fetcher, url):
    """What the pool does for a task, less the retries."""
    while True:
        await fetcher.ready(lane_of(url))
        with suppress(NotYet):
            await fetcher.clear(url)
            return await fetcher.get(url, {})


async def failure(fetcher, url):
    with pytest.raises(TaskError) as caught:
        await get(fetcher, url)
    return caught.value


def raw(head, body=TEXT):
    return {"raw": head.encode("latin-1") + body}


def encoded(name, body):
    return {"body": body, "headers": {"Content-Encoding": name}}


READ = {
    "gzip": encoded("gzip", gzip.compress(TEXT)),
    "gzip on a plain body": encoded("gzip", TEXT),
    "deflate": encoded("deflate", zlib.compress(TEXT)),
    "deflate without its header": encoded("deflate", zlib.compress(TEXT, wbits=-15)),
    "brotli": encoded("br", brotli.compress(TEXT)),
    "a charset as the encoding": encoded("UTF-8", TEXT),
    "a 12 kB header": {"body": TEXT, "headers": {"Content-Security-Policy": "x" * 12_000}},
    "200 headers": {"body": TEXT, "headers": {f"X-{number}": "x" for number in range(200)}},
    "Latin-1 in headers": {"body": TEXT, "headers": {"Server": "Café", "Set-Cookie": "é=é", "ETag": "é"}},
    "HTTP/1.0 with no length": raw("HTTP/1.0 200 OK\r\n\r\n"),
    "bare line feeds": raw("HTTP/1.1 200 OK\nContent-Type: text/html\n\n"),
    "no reason phrase": raw("HTTP/1.1 200\r\n\r\n"),
    "a folded header": raw("HTTP/1.1 200 OK\r\nX-Note: a\r\n b\r\n\r\n"),
    "two content types": raw("HTTP/1.1 200 OK\r\nContent-Type: text/html\r\nContent-Type: text/html\r\n\r\n"),
    "early hints": raw("HTTP/1.1 103 Early Hints\r\nLink: </a.css>\r\n\r\nHTTP/1.1 200 OK\r\n\r\n"),
    "chunks": raw(
        "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n", b"%x \r\n%s\r\n0\r\n\r\n" % (len(TEXT), TEXT)
    ),
    "203": {"body": TEXT, "status": 203},
}
OK, LENGTH, CHUNKED = "HTTP/1.1 200 OK\r\n", f"Content-Length: {len(TEXT)}\r\n", "Transfer-Encoding: chunked\r\n"
MENDED = {
    "bytes past the length": raw(f"{OK}{LENGTH}\r\n", TEXT + b"\n<!-- cache -->"),
    "the length twice": raw(f"{OK}{LENGTH}{LENGTH}\r\n"),
    "a length that is no number": raw(f"{OK}Content-Length: inconnue\r\n\r\n"),
    "a length beside chunks": raw(f"{OK}{LENGTH}{CHUNKED}\r\n", b"%x\r\n%s\r\n0\r\n\r\n" % (len(TEXT), TEXT)),
    "malformed header lines": raw(f"{OK}X Note : a\r\nWarning in line 3\r\n: b\r\n\r\n"),
}
FAILED = {
    "404": ({"status": 404}, "http-404", False),
    "500": ({"status": 500}, "http-500", True),
    "304 unasked": ({"status": 304}, "http-304", False),
    "302 to nowhere": ({"status": 302}, "http-302", False),
    "broken brotli": (encoded("br", TEXT), "bad-encoding", False),
    "a bomb": (encoded("gzip", gzip.compress(bytes(5_000_000))), "too-large", False),
    "too long": ({"body": bytes(200_000)}, "too-large", False),
    "too long, unannounced": (raw("HTTP/1.1 200 OK\r\n\r\n", bytes(200_000)), "too-large", False),
    "a film": ({"type": "video/mp4"}, "not-text", False),
    "a reset in mid-body": ({"body": TEXT, "reset_after": 5}, "reset", True),
    "a reset at once": ({"reset_after": -1}, "reset", True),
    "shorter than its length": (raw("HTTP/1.1 200 OK\r\nContent-Length: 999\r\n\r\n"), "reset", True),
    "not HTTP": (raw("220 ready\r\n\r\n"), "bad-reply", True),
    "an endless header": ({"headers": {"X": "x" * 100_000}}, "bad-reply", True),
    "a drip": ({"body": TEXT * 99, "drip": 0.02}, "timeout", True),
}


@pytest.mark.parametrize("habit", READ)
async def test_reads_what_a_browser_would(site, fetcher, habit):
    site.reply("/a", **READ[habit])
    assert (await get(fetcher(), site.url("/a"))).body == TEXT


@pytest.mark.parametrize("habit", MENDED)
async def test_mends_broken_http_on_the_next_try(site, fetcher, habit):
    site.reply("/a", **MENDED[habit])
    one = fetcher()
    with suppress(TransientError):
        await get(one, site.url("/a"))
    assert (await get(one, site.url("/a"))).body == TEXT


async def test_a_host_whose_replies_are_mended_loses_no_other_habit_and_no_limit(site, fetcher):
    one = fetcher(max_bytes=100_000)
    one.hosts[site.host].sloppy = True
    for number, reply in enumerate(READ.values()):
        site.reply(f"/{number}", **reply)
        assert (await get(one, site.url(f"/{number}"))).body == TEXT
    for number, fault in enumerate(["not HTTP", "an endless header", "shorter than its length", "a bomb"]):
        site.reply(f"/{number}", **FAILED[fault][0])
        assert (await failure(one, site.url(f"/{number}"))).reason == FAILED[fault][1]


@pytest.mark.parametrize("fault", FAILED)
async def test_names_each_failure_and_sends_one_request(site, fetcher, monkeypatch, fault):
    monkeypatch.setattr(body, "DRIP_SECONDS", 0.1)
    reply, reason, transient = FAILED[fault]
    site.reply("/a", **reply)
    error = await failure(fetcher(max_bytes=100_000), site.url("/a"))
    assert (error.reason, isinstance(error, TransientError)) == (reason, transient)
    assert site.paths == ["/a"]


async def test_a_server_that_never_answers_is_timed_out_and_asked_twice_only(site, fetcher):
    site.robots("", wait=60)
    assert (await failure(fetcher(timeout=0.1), site.url("/a"))).reason == "timeout"
    assert len(site.requests) <= 2 and not site.paths


async def test_says_who_it_is(site, fetcher):
    site.reply("/a", TEXT)
    await get(fetcher(contact="me@example.org"), site.url("/a"))
    agents = {request.headers["User-Agent"] for request in site.requests}
    assert [agent.startswith("webaffix/") and "(me@example.org)" in agent for agent in agents] == [True]


@pytest.mark.parametrize("status", [401, 403, 404, 410])
async def test_a_missing_robots_file_forbids_nothing(site, fetcher, status):
    site.robots("User-agent: *\nDisallow: /", status=status)
    site.reply("/a", TEXT)
    assert (await get(fetcher(), site.url("/a"))).ok


@pytest.mark.parametrize(("reply", "reason"), [({"status": 503}, "robots-unreachable"), ({"reset_after": -1}, "reset")])
async def test_a_failing_robots_file_forbids_everything(site, fetcher, reply, reason):
    site.robots("", **reply)
    one = fetcher(retries=0)
    assert [(await failure(one, site.url(path))).reason for path in ("/a", "/b")] == [reason] * 2
    assert [request.path for request in site.requests] == ["/robots.txt"]


async def test_a_robots_file_that_recovers_is_obeyed(site, fetcher):
    site.robots("", status=500).then("User-agent: *\nDisallow: /a")
    assert (await failure(fetcher(), site.url("/a"))).reason == "robots"


async def test_robots_rules_found_on_another_host_bind_the_first(site, fetcher):
    with Site() as other:
        site.redirect("/robots.txt", "/1", 301)
        site.redirect("/1", other.url("/rules"))
        other.reply("/rules", "User-agent: *\nDisallow: /a")
        assert (await failure(fetcher([site.host, other.host]), site.url("/a"))).reason == "robots"


async def test_a_robots_file_that_redirects_for_ever_is_absent(site, fetcher):
    site.redirect("/robots.txt", "/robots.txt")
    site.reply("/a", TEXT)
    assert (await get(fetcher(), site.url("/a"))).ok


async def test_rules_are_read_again_after_a_day_and_kept_through_an_outage(site, fetcher):
    site.robots("").then("User-agent: *\nDisallow: /a").then(status=503)
    site.reply("/a", TEXT)
    one = fetcher()
    await get(one, site.url("/a"))
    for _ in range(2):
        one.hosts[site.host].rules[site.url("")].expires = 0
        assert (await failure(one, site.url("/a"))).reason == "robots"
    assert len(site.requests_for("/robots.txt")) == 3


async def test_a_crawl_delay_of_a_day_is_not_waited_for(site, fetcher):
    site.robots("User-agent: *\nCrawl-delay: 86400")
    assert (await failure(fetcher(), site.url("/a"))).reason == "crawl-delay"


async def test_a_private_host_that_was_not_named_gets_no_request(site, fetcher):
    for host in (site.host, f"localhost:{site.port}"):
        assert (await failure(fetcher(trusted=()), f"http://{host}/a")).reason == "private-address"
    assert not site.requests


async def test_a_bad_certificate_fails_for_good(fetcher, tmp_path):
    with Site(tls=self_signed(tmp_path / "key.pem")) as secure:
        error = await failure(fetcher([secure.host]), secure.url("/a"))
        assert (error.reason, secure.requests) == ("tls", [])


@pytest.mark.parametrize("platform", ["linux", "darwin"])
@pytest.mark.parametrize("sloppy", [False, True])
async def test_reads_over_https_with_a_private_authority(fetcher, tmp_path, monkeypatch, sloppy, platform):
    monkeypatch.setattr(certificates, "sys", SimpleNamespace(platform=platform))
    with Site(tls=self_signed(tmp_path / "key.pem")) as secure:
        secure.reply("/a", TEXT * 9999)
        one = fetcher([secure.host], ca_file=tmp_path / "key.pem")
        one.hosts[secure.host].sloppy = sloppy
        assert (await get(one, secure.url("/a"))).body == TEXT * 9999


async def test_https_to_a_plain_port_fails_by_name(site, fetcher):
    assert (await failure(fetcher(retries=0), f"https://{site.host}/a")).reason in ("tls", "reset")


async def test_goes_through_the_proxy_of_the_environment(site, fetcher, monkeypatch):
    with Site() as proxy:
        proxy.otherwise = lambda request: Response("par le mandataire")
        site.reply("/a", "en direct")
        monkeypatch.setenv("http_proxy", f"http://me:secret@{proxy.host}")
        monkeypatch.setenv("no_proxy", "example.org")
        assert (await get(fetcher(), site.url("/a"))).body == b"par le mandataire"
        assert proxy.requests[-1].path == site.url("/a")
        assert proxy.requests[-1].headers["Proxy-Authorization"] == f"Basic {b64encode(b'me:secret').decode()}"
        assert (await failure(fetcher(trusted=()), site.url("/a"))).reason == "private-address"
        assert not site.requests

        monkeypatch.setenv("no_proxy", "127.0.0.1")
        assert (await get(fetcher(), site.url("/a"))).body == b"en direct"
        assert not any(request.headers["Proxy-Authorization"] for request in site.requests)


async def test_a_proxy_that_refuses_is_named_without_its_password(site, fetcher, monkeypatch):
    with Site() as proxy:
        proxy.otherwise = lambda request: Response(status=407)
        monkeypatch.setenv("all_proxy", f"me:secret@{proxy.host}")
        for name in ("http_proxy", "https_proxy", "no_proxy"):
            monkeypatch.setenv(name, "")
        for scheme in ("http", "https"):
            error = await failure(fetcher(retries=0), f"{scheme}://{site.host}/a")
            assert str(error) == "proxy (the proxy answered 407)"
    assert not site.requests


async def test_a_socks_proxy_is_refused_rather_than_bypassed(site, fetcher, monkeypatch):
    monkeypatch.setenv("http_proxy", f"socks5://me:secret@{site.host}")
    with pytest.raises(InputError, match=r"^http_proxy is not the URL of an http or https proxy$"):
        await get(fetcher(), site.url("/a"))


@pytest.mark.parametrize("headers", [{"Accept-Ranges": "bytes"}, {}], ids=["ranges", "no ranges"])
async def test_a_download_starts_at_its_offset(site, fetcher, headers):
    site.redirect("/a", "/b")
    site.reply("/b", TEXT, headers=headers)
    assert b"".join([chunk async for chunk in download(fetcher(), site.url("/a"), 7)]) == TEXT[7:]


def self_signed(path):
    x509 = pytest.importorskip("cryptography.x509")
    from cryptography.hazmat.primitives import serialization as formats
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

    key, name, now = Ed25519PrivateKey.generate(), x509.Name.from_rfc4514_string("CN=test"), datetime.now(UTC)
    draft = x509.CertificateBuilder(name, name, key.public_key(), 1, now, now + timedelta(1))
    loopback = x509.SubjectAlternativeName([x509.IPAddress(ip_address("127.0.0.1"))])
    certificate = draft.add_extension(loopback, critical=False).sign(key, None)
    pem = formats.Encoding.PEM
    path.write_bytes(
        key.private_bytes(pem, formats.PrivateFormat.PKCS8, formats.NoEncryption()) + certificate.public_bytes(pem)
    )
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(path)
    return context


async def test_an_aiohttp_that_cannot_be_mended_is_reported(fetcher, monkeypatch, caplog):
    fetcher().client(lenient=True)
    assert not caplog.text

    monkeypatch.setattr(leniency, "_HOOK", "_renamed")
    fetcher().client(lenient=True)
    assert "cannot be mended" in caplog.text
