import json
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

from harvester.runtime.checks import checked
from harvester.runtime.harvest import run_harvest
from harvester.settings.options import settings_from
from storage import reports, sessions
from storage.database import reading
from storage.selection import Selection

EXAMPLES = Path(__file__).parents[1] / "examples" / "pages"


@dataclass
class Found:
    db: Path
    candidates: list
    evidence: list
    rejections: list
    pairs: set
    failures: list
    counters: dict

    @property
    def words(self):
        return {row["word"] for row in self.candidates}


async def found_in(db, session_id):
    kept = Selection()
    async with reading(db) as connection:
        return Found(
            db,
            [row async for row in reports.candidates(connection, kept)],
            [row async for row in reports.evidence(connection, kept)],
            [row async for row in reports.rejections(connection, kept)],
            {(row["word"], row["base"]) async for row in reports.pairs(connection, kept)},
            await sessions.failures(connection, session_id),
            await sessions.counters(connection, session_id),
        )


@pytest.fixture
def harvest(tmp_path):
    """Run a real harvest in this process, with no pause between requests unless the test asks for one."""

    async def run(*sources, db=tmp_path / "webaffix.db", **options):
        settings = settings_from({"sources": [str(source) for source in sources], "delay": 0, "jobs": 1, **options})
        session = await run_harvest(db, checked(settings))
        return await found_in(db, session.id)

    return run


class Cli:
    """The real command, run in a scratch folder."""

    def __init__(self, folder):
        self.folder = folder

    def command(self, *arguments):
        return [sys.executable, "-m", "harvester", *map(str, arguments)]

    def __call__(self, *arguments, **options):
        return subprocess.run(self.command(*arguments), cwd=self.folder, capture_output=True, text=True, **options)

    def start(self, *arguments, **options):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        return subprocess.Popen(self.command(*arguments), cwd=self.folder, text=True, **pipes | options)

    def rows(self, *arguments):
        result = self(*arguments, "--format", "jsonl")
        assert result.returncode == 0, result.stderr
        return [json.loads(line) for line in result.stdout.splitlines()]


@pytest.fixture
def cli(tmp_path):
    return Cli(tmp_path)


@pytest.fixture
def site():
    from tests.loopback import Site

    with Site() as served:
        yield served
