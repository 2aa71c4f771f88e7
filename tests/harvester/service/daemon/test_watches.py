import time
from datetime import datetime

import aiohttp
import pytest

from harvester.service.daemon.timetable import Moment, seconds_left
from storage.watches import Watch
from tests.serving import article, eventually, feed, serving

DAY = 86_400


@pytest.fixture
async def service(tmp_path, site):
    site.reply("/rss", feed("/1"))
    site.reply("/1", article("requêt"))
    site.reply("/2", article("flout"))
    async with serving(tmp_path, allow_private=True, retries=0) as client:
        yield client


async def add(service, *sources, name="press", **options):
    reply = await service.post("/api/watches", {"name": name, "sources": sources, "every": "1d", **options})
    assert reply.status == 201, reply.text
    return await service.watch(name)


async def test_a_watch_outlives_a_restart_with_its_pause(tmp_path, site):
    site.reply("/", article("requêt"))
    asked = {"sources": [site.url("/")], "session": "Presse d'hier", "every": 1}

    async with serving(tmp_path, allow_private=True) as service:
        assert [(await service.post("/api/sessions", asked)).status for _ in range(2)] == [201, 200]
        await service.session("Presse%20d'hier", state="done")
    site.reply("/", article("flout"))
    async with serving(tmp_path, allow_private=True) as service:
        seen = len(site.paths)
        await eventually(lambda: len(site.paths) > seen + 1)
        assert sorted(await service.words("/api/pairs")) == ["floutage", "requêtage"]
        await service.post("/api/sessions/Presse%20d'hier/pause")
    async with serving(tmp_path, allow_private=True) as service:
        (watch,) = (await service.get("/api/watches")).json["items"]
        assert (watch["state"], watch["next_round"]) == ("paused", None)


@pytest.mark.parametrize(
    ("death", "cause"),
    [({"status": 500}, "http-500"), ({"body": "<p>Le parkinguage de ce domaine.</p>"}, "not-a-feed")],
)
async def test_a_dead_feed_fails_its_round_until_it_is_back(service, site, death, cause):
    await add(service, site.url("/rss"))
    site.reply("/rss", headers={"ETag": '"dead"'}, **death)

    await service.round("press")
    watch = await service.round("press")

    session = (await service.get("/api/sessions/press")).json
    assert (session["state"], cause in session["error"]) == ("failed", True)
    assert (watch["state"], watch["sources"][0]["failures"], watch["last_round"]["repeats"]) == ("failing", 2, 2)
    assert 'webaffix_watches{state="failing"} 1.0' in (await service.get("/metrics")).text
    for path in ("/", "/overview"):
        assert "The watch “press” is failing" in (await service.get(path)).text
    assert await service.words("/api/candidates?min_score=0") == ["requêtage"]

    site.reply("/rss", feed("/2"))
    watch = await service.round("press")
    assert (watch["state"], watch["last_round"]["new_words"], watch["sources"][0]["candidates"]) == ("ok", 1, 2)
    rounds = (await service.get("/api/sessions/press/rounds")).json["items"]
    assert [one["state"] for one in rounds] == ["done", "failed", "done"]
    assert await service.words(f"/api/candidates?found_after={rounds[0]['after_arrival']}") == ["floutage"]


async def test_one_dead_source_is_shown_and_fails_no_round(service, site):
    watch = await add(service, site.url("/rss"), site.url("/gone"))

    assert (watch["state"], watch["last_round"]["state"]) == ("failing", "done")
    assert [(one["kind"], one["error"], one["pages"]) for one in watch["sources"]] == [
        ("unread", "http-404", 0),
        ("feed", None, 1),
    ]


async def test_a_feed_that_has_not_changed_is_alive(service, site):
    site.reply("/rss", feed(), headers={"ETag": '"1"'})
    await add(service, site.url("/rss"))

    watch = await service.round("press")

    assert site.requests_for("/rss")[-1].status == 304
    assert watch["state"] == "ok"


async def test_a_site_is_read_through_its_feed_and_fails_without_it(service, site):
    site.reply("/", '<link rel="alternate" type="application/atom+xml" href="/rss"><a href="/2">Suite</a>')

    assert (await add(service, site.url("/")))["sources"][0]["kind"] == "site"
    assert site.paths == ["/", "/rss", "/1"]

    site.reply("/", "<p>Ce domaine est à vendre.</p>")
    assert "no-feed" in (await service.round("press"))["last_round"]["error"]


async def test_an_entry_that_was_unavailable_is_tried_again_after_leaving_the_feed(service, site):
    site.reply("/rss", feed("/busy", "/absent")).then(feed())
    site.reply("/busy", status=503).then(status=503).then(article("flout"))
    await add(service, site.url("/rss"))

    for _ in range(3):
        await service.round("press")

    assert await service.words("/api/candidates?since=2024-03-05") == ["floutage"]
    assert [len(site.requests_for(path)) for path in ("/busy", "/absent")] == [3, 1]


async def test_rounds_go_on_when_the_clock_jumps_ahead_and_back(service, site, monkeypatch):
    real, offset = time.time, 0
    monkeypatch.setattr(time, "time", lambda: real() + offset)
    await add(service, site.url("/1"), every=1)

    for offset in (DAY, 0):  # noqa: B007
        seen = len(site.paths)
        await eventually(lambda seen=seen: len(site.paths) > seen + 1)

    assert (await service.watch("press"))["last_round"]["state"] == "done"


def test_a_time_of_day_comes_once_a_day_whatever_the_clock_does():
    watch, start = Watch("press", {}, at="07:30"), datetime(2026, 1, 12, 7, 30, 1).timestamp()

    assert seconds_left(watch, Moment(start, 0), Moment(start + 99, 99)) == DAY - 100
    assert seconds_left(watch, Moment(start, 0), Moment(start + DAY, 99)) < 0
    assert seconds_left(watch, Moment(start + 7 * DAY, 0), Moment(start + 99, 99)) == DAY - 100


async def test_a_watch_is_changed_renamed_and_removed_and_its_words_stay(service, site):
    await add(service, site.url("/1"))

    changes = {"name": "daily", "at": "7h30", "sources": [site.url("/1"), site.url("/2")]}
    assert (await service.request("PATCH", "/api/watches/press", json=changes)).status == 200
    watch = await service.watch("daily")
    assert (watch["every"], watch["at"], [one["candidates"] for one in watch["sources"]]) == (None, "07:30", [1, 1])

    assert (await service.request("DELETE", "/api/watches/daily")).status == 200
    assert (await service.get("/api/watches")).json["items"] == []
    assert sorted(await service.words("/api/candidates?session=daily")) == ["floutage", "requêtage"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
async def test_an_opml_file_gives_its_feeds(service, site, encoding):
    opml = f"""<?xml version="1.0"?><opml version="1.0"><head><title>Mes abonnements à moi</title></head><body>
        <outline text="Société"><outline text="Café & thé" xmlUrl="{site.url("/rss?a=1&copy=2")}"/></outline>
        <outline xmlUrl="{site.url("/rss?a=1&amp;b=2")}" htmlUrl="{site.url("/")}"/></body></opml>"""
    form = aiohttp.FormData({"name": "press", "every": "1d"})
    form.add_field("opml", opml.encode(encoding), filename="flux.opml")

    assert (await service.post("/watches", data=form)).status == 303
    watch = await service.watch("press")
    feeds = ["/rss?a=1&copy=2", "/rss?a=1&b=2"]
    assert [one["source"] for one in watch["sources"]] == list(map(site.url, feeds))
    # The two are fetched at once, so they arrive in either order.
    assert set(site.paths[:2]) == set(feeds)


@pytest.mark.parametrize(
    ("options", "status", "cause"),
    [
        ({"every": "souvent"}, 400, "every"),
        ({"at": "25:00", "every": None}, 400, "time of day"),
        ({"at": "07:00"}, 400, "not both"),
        ({"every": None}, 400, "interval"),
        ({"name": "a/b"}, 400, "name"),
        ({"name": "press"}, 409, "taken"),
        ({"opml": "<html></html>"}, 400, "no feed"),
        ({"sources": ["http://me:secret@127.0.0.1:9/"]}, 400, "password"),
        ({"sources": ["/etc"]}, 403, "no file"),
    ],
)
async def test_a_watch_that_cannot_work_is_refused_and_not_kept(service, site, options, status, cause):
    await add(service, site.url("/1"))

    reply = await service.post("/api/watches", {"name": "other", "sources": [site.url("/2")], "every": "1h"} | options)

    assert (reply.status, cause in reply.json["error"]) == (status, True)
    assert [one["name"] for one in (await service.get("/api/watches")).json["items"]] == ["press"]


async def test_a_watch_of_the_file_is_shown_and_run_but_not_changed(tmp_path, site):
    site.reply("/rss", feed()).then(status=500)
    table = {"name": "press", "sources": site.url("/rss"), "at": "03:00", "retries": 0}

    async with serving(tmp_path, sessions=[table]) as service:
        await service.session("press", state="done")

        assert (await service.round("press"))["last_round"]["state"] == "failed"
        assert (await service.request("DELETE", "/api/watches/press")).status == 409
        assert "from the configuration file" in (await service.get("/watches/press")).text
