from types import SimpleNamespace

import pytest

from harvester.runtime import pool
from harvester.runtime.writer import Writer
from harvester.settings.options import HarvestSettings
from harvester.sources.budget import Budget
from harvester.sources.outcome import Outcome
from storage import queue, sessions
from storage.database import writing
from storage.tasks import Task

PAGES_A_HOST = 12


async def nothing(*_):
    pass


async def test_a_host_gets_its_turn_behind_a_thousand_whose_names_sort_first(tmp_path):
    """Each page of the others leads to one more, so none of them runs dry for a while."""
    hosts, order = [f"a{number:04}.example" for number in range(pool.MAX_LANES)], []

    async def read(task):
        order.append(task.lane)
        number = task.payload.get("number", PAGES_A_HOST)
        following = Task("url", f"{task.lane}/{number}", task.lane, {"number": number + 1})
        return Outcome(spawned=[following] if number < PAGES_A_HOST else [])

    async with writing(tmp_path / "test.db") as database, database.reading() as reader:
        async with database.transaction() as db:
            session = await sessions.start(db, None, "{}", "", None)
            await queue.add(db, session.id, [Task("url", host, host, {"number": 1}) for host in hosts])
            await queue.add(db, session.id, [Task("url", "seed", "seed.example")])
        fetcher = SimpleNamespace(ready=nothing, capacity=lambda lane: 1)
        context = SimpleNamespace(
            reader=reader, session_id=session.id, settings=HarvestSettings(), budget=Budget(), fetcher=fetcher
        )
        await pool.Pool(context, {"url": read}, database, Writer(database, session.id, lambda: None)).drain(nothing)

    assert len(order) == len(hosts) * PAGES_A_HOST + 1
    assert order.index("seed.example") <= len(hosts) * pool.TURN * 2


@pytest.mark.parametrize("redirects", [0, 1])
async def test_a_page_that_waits_for_its_hosts_rules_keeps_its_place(harvest, site, redirects):
    """Each request for the rules sends a task back to its lane, so their number must not decide which page is read."""
    if redirects:
        site.redirect("/robots.txt", "/rules.txt")
    for path in ("/first", "/second"):
        site.reply(path, "<p>Le requêtage est lent.</p>")

    await harvest(site.url("/first"), site.url("/second"), delay=0.05, max_pages=1)

    assert site.paths == [*["/rules.txt"] * redirects, "/first"]
