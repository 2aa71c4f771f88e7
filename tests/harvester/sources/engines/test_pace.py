import asyncio
import re
from itertools import pairwise

import pytest

from harvester.errors import HarvestError
from harvester.fetch.hosts import Hosts
from harvester.runtime.checks import checked
from harvester.runtime.harvest import begin
from harvester.runtime.session import run_session
from harvester.settings.options import settings_from
from harvester.sources.engines import names
from storage.database import writing
from tests.harvester.sources.engines.texts import using


@pytest.fixture
def together(tmp_path, wiki, lexicon):
    """Run sessions side by side over the same hosts, as the daemon does. Each confirms two words on the wiki."""

    async def run(count, confinement=None, **options):
        (tmp_path / "source.txt").write_text(f"{using('requêtage')} {using('horodatage')}", encoding="utf-8")
        options |= {"sources": tmp_path / "source.txt", "confirm_with": wiki.engine, "lexicon": lexicon(), "jobs": 1}
        hosts, running = Hosts(), []
        async with writing(tmp_path / "webaffix.db") as database:
            for number in range(count):
                settings = checked(settings_from(options | {"session": f"s{number}", "filters": "code"}))
                async with database.transaction() as db:
                    session, _ = await begin(db, settings, confinement=confinement)
                running.append(run_session(database, session, settings, hosts))
            await asyncio.gather(*running)
        return [later.time - earlier.time for earlier, later in pairwise(wiki.requests)]

    return run


async def test_sessions_share_wikimedias_rate(together, monkeypatch):
    monkeypatch.setattr(names, "_WIKIMEDIA", re.compile(r"127\.0\.0\.1"))

    gaps = await together(2, delay=0.1, contact="me@example.org")

    assert len(gaps) == 5
    assert min(gaps) >= 0.29


async def test_a_session_from_the_api_cannot_name_a_private_engine(together, wiki, tmp_path):
    with pytest.raises(HarvestError, match="private network"):
        await together(1, confinement=str(tmp_path))

    assert wiki.requests == []
