import pytest

from harvester.service.web import totals
from tests.serving import PATIENCE, serving
from tests.stock import stock


@pytest.fixture
def files(tmp_path):
    (folder := tmp_path / "files").mkdir()
    return folder


@pytest.fixture
async def service(tmp_path, files, monkeypatch):
    # On a busy machine, even a tiny database is slow enough for its totals to lag.
    monkeypatch.setattr(totals, "PATIENCE", PATIENCE)
    async with serving(tmp_path, files=files) as client:
        await stock(client.supervisor.database)
        yield client
