import asyncio

import pytest

from storage import reports
from storage.backup import back_up
from storage.database import reading
from storage.errors import UnusableDatabase
from storage.selection import Selection
from tests.stock import stock


async def test_a_backup_holds_what_is_committed_in_one_file(database, tmp_path):
    await stock(database)
    (folder := tmp_path / "backups").mkdir()

    async with database.transaction() as db:
        await db.execute("UPDATE words SET review = 'rejected'")
        for _ in ("first", "over the first"):
            await asyncio.to_thread(back_up, database.path, folder / "copy.db")

    assert [path.name for path in folder.iterdir()] == ["copy.db"]
    async with reading(folder / "copy.db") as db:
        assert await reports.totals(db, Selection()) == (4, 4)


@pytest.mark.parametrize(
    ("name", "problem"),
    [
        ("test.db", "the database itself"),
        ("test.db-wal", "the database itself"),
        ("thesis.txt", "not an earlier backup"),
        (".", "is a folder"),
        ("absent/copy.db", "does not exist"),
    ],
)
async def test_a_backup_overwrites_nothing_but_a_backup(database, tmp_path, name, problem):
    (tmp_path / "thesis.txt").write_text("Chapitre premier")

    with pytest.raises(UnusableDatabase, match=problem):
        await asyncio.to_thread(back_up, database.path, tmp_path / name)

    assert (tmp_path / "thesis.txt").read_text() == "Chapitre premier"
