from contextlib import ExitStack

import pytest

from harvester.runtime import retries
from tests.loopback import Site


@pytest.fixture
def sites():
    """`sites(3)` starts three more hosts."""
    with ExitStack() as stack:
        yield lambda count: [stack.enter_context(Site()) for _ in range(count)]


@pytest.fixture
def crawl(harvest, monkeypatch):
    """A harvest with short back-offs, and no filter to second-guess the tiny pages."""
    monkeypatch.setattr(retries, "FIRST_BACKOFF", 0.02)

    async def run(*sources, **options):
        found = await harvest(*sources, **{"filters": "code", **options})
        found.reasons = {failure.location: failure.reason for failure in found.failures}
        return found

    return run
