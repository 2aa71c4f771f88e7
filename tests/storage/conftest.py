import pytest

from storage import sessions
from storage.database import writing


@pytest.fixture
async def database(tmp_path):
    async with writing(tmp_path / "test.db") as opened:
        async with opened.transaction() as db:
            await sessions.start(db, "first", "{}", "", None)
        yield opened
