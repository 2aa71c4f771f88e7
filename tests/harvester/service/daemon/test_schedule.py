import asyncio
import sqlite3
from contextlib import closing

from tests.serving import article, eventually, serving


def rows_by_table(db):
    with closing(sqlite3.connect(db)) as connection:
        tables = [name for (name,) in connection.execute("SELECT name FROM sqlite_schema WHERE type = 'table'")]
        return {name: connection.execute(f"SELECT count(*) FROM {name}").fetchone()[0] for name in tables}


async def test_an_interval_finds_what_changed(tmp_path, site):
    site.reply("/", article("requêt")).then(article("flout"))

    async with serving(tmp_path, sessions=[{"name": "news", "sources": site.url("/"), "every": 1}]) as service:
        await eventually(lambda: len(site.paths) == 3)

        assert sorted(await service.words("/api/pairs")) == ["floutage", "requêtage"]
        assert (await service.post("/api/sessions", {"engine": "local", "session": "news"})).status == 409


async def test_rounds_that_find_nothing_new_add_no_row(tmp_path, site):
    site.reply("/", article("requêt"), headers={"ETag": '"1"'})
    site.reply("/plain", article("flout"))
    sizes = []

    async with serving(tmp_path, allow_private=True) as service:
        for _ in range(3):
            await service.harvest(*map(site.url, ["/", "/plain", "/gone"]), session="news")
            sizes.append(rows_by_table(tmp_path / "webaffix.db"))

    assert sizes[2] == sizes[1] | {"past_counters": sizes[2]["past_counters"]}
    assert sizes[2]["tasks"] <= 3


async def test_a_restart_repeats_only_the_sessions_that_changed(tmp_path, site):
    for path in ("/once", "/daily", "/old", "/new"):
        site.reply(path, article("requêt"))
    steady = [
        {"name": "once", "sources": site.url("/once")},
        {"name": "daily", "sources": site.url("/daily"), "every": "1d"},
    ]

    for path in ("/old", "/new"):
        async with serving(tmp_path, sessions=[*steady, {"name": "edited", "sources": site.url(path)}]) as service:
            await eventually(lambda path=path: path in site.paths)
            await asyncio.gather(*(service.session(name, state="done") for name in ("once", "daily", "edited")))

    assert sorted(site.paths) == ["/daily", "/new", "/old", "/once"]


async def test_a_failed_session_stops_no_other_and_is_tried_at_its_next_round(tmp_path):
    late = tmp_path / "late.html"

    async with serving(tmp_path, sessions=[{"name": "late", "sources": late, "every": 1}]) as service:
        assert "no such file" in (await service.session("late", state="failed"))["error"]
        assert (await service.get("/healthz")).status == 200

        late.write_text(article("requêt"))
        assert (await service.session("late", pages=1))["error"] is None
