import pytest

from tests.serving import serving
from tests.stock import stock


@pytest.fixture
def files(tmp_path):
    (folder := tmp_path / "files").mkdir()
    return folder


@pytest.fixture
async def service(tmp_path, files):
    async with serving(tmp_path, files=files) as client:
        await stock(client.supervisor.database)
        yield client
