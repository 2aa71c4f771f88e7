"""What a command imports decides how fast it starts."""

import subprocess
import sys

import pytest

from tests.conftest import EXAMPLES

HEAVY = {"aiohttp", "distributed", "fastwarc", "feedparser", "jinja2", "numpy", "selectolax", "wordfreq"}


@pytest.mark.parametrize("arguments", [["--version"], ["harvest", EXAMPLES, "--jobs", "1"]])
def test_the_first_process_loads_no_library_that_it_does_not_use(tmp_path, arguments):
    command = [sys.executable, "-X", "importtime", "-m", "harvester", *arguments]

    log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stderr
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}

    assert "typer" in imported
    assert imported.isdisjoint(HEAVY), imported & HEAVY
