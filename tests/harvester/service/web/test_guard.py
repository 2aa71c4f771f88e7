import asyncio
import io
import time

import pytest
from yarl import URL

from harvester.service.web import throttle, token
from harvester.service.web.api import ENDPOINTS
from harvester.service.web.errors import MAX_BODY
from harvester.settings.config import Config
from morphology.errors import InputError
from tests.serving import serving

TOKEN = "a-token-for-the-tests"
DECISION = {"action": "accept", "items": [{"word": "floutage"}]}


@pytest.fixture
async def guarded(tmp_path):
    async with serving(tmp_path, TOKEN, allowed_hosts="words.example") as client:
        yield client


async def test_every_endpoint_but_health_wants_the_token(guarded, monkeypatch):
    monkeypatch.setattr(throttle, "PAUSE", 0)
    for headers in [{}, *({"Authorization": given} for given in ("Bearer", "Bearer é", f"Basic {TOKEN}", TOKEN))]:
        replies = {one.path: await guarded.request(one.method, one.path, headers=headers) for one in ENDPOINTS}
        assert [path for path, reply in replies.items() if reply.status != 401] == ["/healthz"]

    assert (await guarded.get("/api/pairs", headers={"Authorization": f"Bearer {TOKEN}"})).status == 200


async def test_pages_and_forms_lead_to_the_sign_in(guarded):
    replies = [await guarded.get(path) for path in ("/", "/review?q=a", "/words/a", "/absent")]
    replies += [await guarded.post(path) for path in ("/sessions", "/sessions/a/cancel", "/review", "/review/undo")]

    assert {(reply.status, reply.headers["Location"].partition("?")[0]) for reply in replies} == {(303, "/sign-in")}
    assert (await guarded.get("/static/base.css")).status == 200


async def test_signing_in_gives_a_cookie_that_is_not_the_token(guarded):
    wrong = await guarded.post("/sign-in", data={"token": "é"})
    right = await guarded.post("/sign-in", data={"token": f" {TOKEN}\n", "next": "/review?q=a"})

    assert (wrong.status, "Set-Cookie" in wrong.headers) == (403, False)
    cookie, *flags = right.headers["Set-Cookie"].split("; ")
    assert right.headers["Location"] == "/review?q=a"
    assert {"HttpOnly", "SameSite=Strict"} <= set(flags)
    assert TOKEN not in cookie
    assert (await guarded.get("/review", headers={"Cookie": cookie})).status == 200
    assert (await guarded.get("/review", headers={"Cookie": cookie.replace("=", "=9")})).status == 303


async def test_signing_in_never_leads_to_another_site(guarded):
    for wanted in ("//elsewhere.example", "/\\elsewhere.example", "https://elsewhere.example", "/\t/elsewhere.example"):
        assert (await guarded.post("/sign-in", data={"token": TOKEN, "next": wanted})).headers["Location"] == "/"


def test_a_cookie_ends_with_its_time_or_its_token(monkeypatch):
    assert not token.is_valid(token.cookie_for(TOKEN), "another")
    monkeypatch.setattr(token, "COOKIE_SECONDS", -1)
    assert not token.is_valid(token.cookie_for(TOKEN), TOKEN)


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "words.example"])
def test_only_loopback_may_go_without_a_token(host):
    with pytest.raises(InputError, match="WEBAFFIX_TOKEN"):
        token.token_for(Config(host=host, token=" "))
    assert token.token_for(Config(host=host, token=TOKEN)) == TOKEN


def test_a_token_file_is_made_once_and_kept_private(tmp_path, caplog):
    caplog.set_level("INFO")
    config = Config(token_file=tmp_path / "token")

    made = token.token_for(config)

    assert token.token_for(config) == made == config.token_file.read_text().strip()
    assert config.token_file.stat().st_mode & 0o077 == 0
    assert made not in caplog.text


async def test_another_site_can_change_nothing(service):
    for headers in [
        {"Origin": "https://elsewhere.example"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Referer": "https://elsewhere.example/"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ]:
        assert (await service.post("/api/reviews", DECISION, headers=headers)).status == 403
        assert (
            await service.post("/review", data={"action": "accept", "item": "floutage"}, headers=headers)
        ).status == 403
    assert await service.words("/api/candidates?review=accepted") == []
    assert (await service.post("/api/reviews", DECISION, headers={"Origin": service.url})).status == 201


async def test_a_foreign_host_header_is_refused(guarded):
    expected = {"localhost:1": 200, "[::1]:1": 200, "Words.example": 200}
    expected |= {"elsewhere.example": 403, "localhost.elsewhere.example": 403, "a@localhost": 403}

    assert {host: (await guarded.get("/healthz", headers={"Host": host})).status for host in expected} == expected


async def test_every_reply_carries_the_security_policy(service):
    for path in ("/", "/absent", "/api/pairs", "/api/export/pairs", "/static/review.js"):
        headers = (await service.get(path)).headers
        assert headers["Content-Security-Policy"].startswith("default-src 'none'")
        assert "unsafe" not in headers["Content-Security-Policy"]
        assert headers["X-Content-Type-Options"] == "nosniff"


async def test_a_large_body_is_refused_whether_or_not_it_says_so(service):
    async def chunks():
        for _ in range(3):
            yield b" " * (MAX_BODY // 2)

    for body in (io.BytesIO(b" " * (MAX_BODY + 1)), chunks()):
        assert (
            await service.post("/api/sessions", data=body, headers={"Content-Type": "application/json"})
        ).status == 413


async def test_wrong_tokens_wait_their_turn_and_a_flood_is_refused(guarded, monkeypatch):
    cookie = (await guarded.post("/sign-in", data={"token": TOKEN})).headers["Set-Cookie"].split(";")[0]
    wrong, began = {"Authorization": "Bearer guess"}, time.monotonic()

    replies = await asyncio.gather(*(guarded.get("/api/pairs", headers=wrong) for _ in range(throttle.FREE_TRIES + 2)))
    assert {reply.status for reply in replies} == {401}
    assert time.monotonic() - began >= 1.9 * throttle.PAUSE

    monkeypatch.setattr(throttle, "PAUSE", 3600)
    await guarded.get("/api/pairs", headers=wrong)
    assert (await guarded.post("/sign-in", data={"token": TOKEN})).status == 429
    assert (await guarded.get("/api/pairs", headers={"Cookie": cookie})).status == 200


async def test_the_feeds_key_opens_the_feed_alone(guarded):
    key = token.feed_key(TOKEN)

    replies = [
        await guarded.get(path) for path in (f"/feed.atom?key={key}", "/feed.atom?key=x", f"/api/pairs?key={key}")
    ]

    assert [reply.status for reply in replies] == [200, 401, 401]


@pytest.mark.parametrize("kept", ["/mots", ""])
async def test_a_proxy_may_keep_or_remove_the_sub_path(tmp_path, kept):
    async with serving(tmp_path, TOKEN, base_path="mots/") as service:
        page, api, style = [
            await service.get(kept + path) for path in ("/review?q=a", "/api/pairs", "/static/base.css")
        ]
        signed = await service.post(f"{kept}/sign-in", data={"token": TOKEN})

    assert URL(page.headers["Location"]) == URL("/mots/sign-in").with_query(next="/mots/review?q=a")
    assert (api.status, style.status, signed.headers["Location"]) == (401, 200, "/mots/")
    assert "Path=/mots;" in signed.headers["Set-Cookie"]
