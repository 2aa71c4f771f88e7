import socket
import subprocess
import time
from contextlib import contextmanager

import pytest

from harvester.sources.engines import remote
from tests.harvester.sources.engines.fake_cirrus import Cirrus
from tests.harvester.sources.engines.texts import lexicon_lines


@pytest.fixture
def lexicon(tmp_path):
    def write(*nouns):
        path = tmp_path / "small.dic"
        path.write_text("\n".join(lexicon_lines(nouns)), encoding="utf-8")
        return path

    return write


@pytest.fixture
def harvest(harvest, lexicon, monkeypatch):
    """With the small lexicon plus `nouns`, one suffix and short back-offs."""
    monkeypatch.setattr(remote, "FIRST_BACK_OFF", 0.01)

    async def run(*sources, nouns=(), **options):
        return await harvest(*sources, **{"lexicon": lexicon(*nouns), "suffix": "age", "filters": "code", **options})

    return run


@pytest.fixture
def wiki():
    with Cirrus() as fake:
        yield fake
        assert fake.misread == []


@pytest.fixture(scope="session")
def free_port():
    def find():
        with socket.create_server(("127.0.0.1", 0)) as listener:
            return listener.getsockname()[1]

    return find


@pytest.fixture(scope="session")
def serving():
    """Run a real server for the length of a `with` block."""

    @contextmanager
    def serve(command, port, **options):
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, **options) as server:
            try:
                while not _listens(port):
                    assert server.poll() is None, f"{command[0]} did not start"
                    time.sleep(0.05)
                yield f"http://127.0.0.1:{port}"
            finally:
                server.kill()

    return serve


def _listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
