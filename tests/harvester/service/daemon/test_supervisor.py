import asyncio

import pytest

from harvester.service.daemon import supervisor
from storage.errors import StorageError
from tests.serving import article, eventually, serving


@pytest.fixture
async def service(tmp_path):
    async with serving(tmp_path, allow_private=True) as client:
        yield client


async def test_a_paused_session_stays_paused_through_a_restart_and_resumes(tmp_path, gate):
    async with serving(tmp_path, allow_private=True) as service:
        await service.post("/api/sessions", {"sources": [gate.url], "session": "slow"})
        await eventually(gate.is_reached)
        assert (await service.post("/api/sessions/slow/pause")).json["state"] == "paused"
    gate.open()

    async with serving(tmp_path, allow_private=True) as service:
        assert (await service.get("/api/sessions/slow")).json["state"] == "paused"
        await service.post("/api/sessions/slow/resume")
        await service.session("slow", state="done")
        assert await service.words("/api/pairs") == ["floutage"]


async def test_the_same_request_joins_its_session_and_a_cancelled_one_is_over(service, gate):
    first, again = [await service.post("/api/sessions", {"sources": [gate.url]}) for _ in range(2)]
    name, path = first.json["name"], first.headers["Location"]

    assert (first.status, again.status, again.json["name"]) == (201, 200, name)
    assert (await service.post("/api/sessions", {"sources": [f"{gate.url}?2"], "session": name})).status == 409
    assert (await service.post(f"{path}/cancel")).json["state"] == "cancelled"
    assert (await service.post(f"{path}/resume")).status == 409
    assert service.supervisor.jobs == {}


async def test_a_resumed_session_loses_a_permission_that_was_withdrawn(tmp_path, gate):
    async with serving(tmp_path, allow_private=True) as service:
        await service.post("/api/sessions", {"sources": [gate.url], "session": "slow"})
    gate.open()

    async with serving(tmp_path) as service:
        assert (await service.session("slow", state="done"))["pages"] == 0


async def test_sessions_share_a_hosts_pause(service, site):
    for path in ("/a", "/b"):
        site.reply(path, article("requêt"))

    await asyncio.gather(*(service.harvest(site.url(path), delay=0.4) for path in ("/a", "/b")))

    # A busy machine may log a request late, but the whole still takes as long as its pauses.
    assert site.requests[-1].time - site.requests[0].time > 0.4 * (len(site.requests) - 2)
    assert len(site.requests_for("/robots.txt")) == 1


async def test_a_long_session_gives_way_to_one_that_waits(tmp_path, gate):
    (tmp_path / "page.html").write_text(article("requêt"))
    async with serving(tmp_path, allow_private=True, files=tmp_path, max_sessions=1, turn=1) as service:
        await service.post("/api/sessions", {"sources": [gate.url], "session": "long"})

        assert (await service.harvest("page.html"))["pages"] == 1
        gate.open()
        assert (await service.session("long", state="done"))["pages"] == 1


async def test_a_session_that_the_disk_failed_shows_in_the_health_and_is_tried_again(service, site, gate, monkeypatch):
    async def full_disk(*_):
        raise StorageError("the disk is full")

    monkeypatch.setattr(supervisor, "STORAGE_RETRY", 0.5)
    with monkeypatch.context() as fault:
        fault.setattr(supervisor, "run_session", full_disk)
        await service.post("/api/sessions", {"sources": [site.url("/")], "session": "news"})
        await eventually(lambda: service.supervisor.jobs["news"].blocked)
        while (health := await service.get("/healthz")).status == 200:
            pass
        assert health.json["pool"] == "blocked"

    assert (await service.session("news", state="done"))["pages"] == 1
    assert (await service.get("/healthz")).status == 200


async def test_a_session_waits_for_an_engine_that_starts_after_the_service(tmp_path, site):
    site.reply("/", article("requêt"))
    site.reply("/search", status=502).then('{"results": []}', type="application/json")
    table = {"name": "early", "sources": site.url("/"), "confirm_with": f"searxng:{site.url('/')}", "retries": 0}

    async with serving(tmp_path, sessions=[table]) as service:
        assert (await service.session("early", state="done"))["pages"] == 1


async def test_a_session_that_shows_as_done_can_start_again_while_its_job_winds_down(service, site, monkeypatch):
    site.reply("/", article("requêt"))
    run_session = supervisor.run_session

    async def lingering(*arguments):
        await run_session(*arguments)
        await asyncio.Event().wait()

    monkeypatch.setattr(supervisor, "run_session", lingering)
    await service.harvest(site.url(), session="news")

    await service.harvest(site.url(), session="news")

    assert site.paths.count("/") == 2
