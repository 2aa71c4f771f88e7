import asyncio
import sqlite3
from contextlib import closing

import pytest

from storage import lock, schema, sessions
from storage.database import reading, writing
from storage.errors import StorageError, UnusableDatabase


def run_sql(path, script):
    with closing(sqlite3.connect(path)) as db:
        db.executescript(script)


@pytest.mark.parametrize("opening", [reading, writing])
@pytest.mark.parametrize(
    ("script", "message"),
    [
        (None, "not a webaffix database"),
        ("CREATE TABLE recipes (name)", "not a webaffix database"),
        (f"PRAGMA application_id = {schema.APPLICATION_ID}; PRAGMA user_version = 999", "newer webaffix"),
    ],
)
async def test_a_file_that_is_not_for_us_is_refused_unharmed(tmp_path, opening, script, message):
    path = tmp_path / "theirs"
    run_sql(path, script) if script else path.write_text("Mes notes de cours.\n" * 50)
    before = path.read_bytes()

    with pytest.raises(UnusableDatabase, match=message):
        async with opening(path):
            pass

    assert path.read_bytes() == before
    assert [file.name for file in tmp_path.iterdir()] == ["theirs"]


async def test_reading_does_not_create_a_database(tmp_path):
    with pytest.raises(UnusableDatabase, match="no database"):
        async with reading(tmp_path / "absent.db"):
            pass

    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("version", sorted(schema.MIGRATIONS)[:-1])
async def test_every_earlier_schema_is_upgraded_with_its_rows(tmp_path, version):
    path = tmp_path / "old #1?.db"
    for number, script in schema.MIGRATIONS.items():
        if number <= version:
            run_sql(path, script.read_text())
    run_sql(path, f"PRAGMA application_id = {schema.APPLICATION_ID}; PRAGMA user_version = {version}")
    run_sql(
        path, "INSERT INTO sessions (name, state, settings, identity, started_at) VALUES ('old', 'done', '', '', '')"
    )

    async with reading(path) as db:
        assert await schema.version_of(db, path) == schema.VERSION
        assert await sessions.named(db, "old")


async def test_a_migration_that_fails_leaves_the_old_version_whole(tmp_path, monkeypatch):
    path, broken = tmp_path / "test.db", tmp_path / "broken.sql"
    async with writing(path):
        pass
    broken.write_text("CREATE TABLE half (done);\nCREATE TABLE words (again);\n")
    with monkeypatch.context() as patch:
        patch.setitem(schema.MIGRATIONS, 999, broken)
        patch.setattr(schema, "VERSION", 999)
        with pytest.raises(sqlite3.OperationalError):
            async with writing(path):
                pass

    async with reading(path) as db:
        assert await schema.version_of(db, path) == schema.VERSION
        assert not await db.execute_fetchall("SELECT 1 FROM sqlite_schema WHERE name = 'half'")


async def test_a_full_disk_is_named_and_earlier_commits_survive(database):
    async with database.transaction() as db:
        await db.execute_fetchall("PRAGMA max_page_count = 1")

    with pytest.raises(StorageError, match="disk is full"):
        async with database.transaction() as db:
            await sessions.start(db, "big", "x" * 1_000_000, "", None)

    async with database.reading() as db:
        assert [session.name for session in await sessions.newest_first(db)] == ["first"]


async def test_a_cancelled_transaction_leaves_nothing_for_the_next_one(database):
    written = asyncio.Event()

    async def interrupted():
        async with database.transaction() as db:
            await sessions.start(db, "half", "{}", "", None)
            written.set()
            await asyncio.Event().wait()

    task = asyncio.create_task(interrupted())
    await written.wait()
    task.cancel()

    async with database.transaction() as db:
        assert await sessions.named(db, "half") is None


def test_one_process_harvests_at_a_time(tmp_path):
    path = tmp_path / "test.db"
    with lock.harvesting(path):
        assert lock.is_taken(path)
        with pytest.raises(UnusableDatabase, match="in use"), lock.harvesting(path):
            pass
    assert not lock.is_taken(path)
