import os
import time

import pytest

from harvester.errors import ProcessLost
from harvester.readers.page import Page
from harvester.runtime.processes import ProcessPool
from harvester.scan.setup import ScanSetup
from harvester.settings.options import HarvestSettings
from harvester.sources.scanning import TRIES, scan_page
from morphology.errors import InputError
from tests.faults import misbehave

SETUP = ScanSetup.of(HarvestSettings())


async def test_a_page_is_scanned_in_another_process():
    page = Page("https://example.org/", "example.org", "<p>Le requêtage est lent.</p>".encode(), "2026-01-01T00:00:00Z")
    async with ProcessPool(SETUP, 1) as scans:
        reading = await scan_page(scans, page)

        assert await scans.call(os.getpid) != os.getpid()
    assert [seen.form for seen in reading.findings.observations] == ["requêtage"]


@pytest.mark.parametrize(("fault", "reason"), [("die", "scan-crashed"), ("hang", "scan-hung")])
async def test_an_item_that_keeps_losing_its_process_is_set_aside_alone(tmp_path, fault, reason):
    tries = tmp_path / "tries"
    async with ProcessPool(SETUP, 1, patience=1.5) as scans:
        first, lost, last = await scans.map(misbehave, [("first", tries), (fault, tries), ("last", tries)])

    assert (first, lost.reason, last) == ("first", reason, "last")
    assert tries.read_text().split()[-TRIES - 1 :] == [*[fault] * TRIES, "last"]


async def test_an_error_comes_back_and_the_process_lives_on():
    async with ProcessPool(SETUP, 1) as scans:
        before = await scans.call(os.getpid)
        with pytest.raises(ValueError, match="invalid literal"):
            await scans.call(int, "x")

        assert await scans.call(os.getpid) == before


async def test_a_call_that_always_hangs_fails():
    async with ProcessPool(SETUP, 1, patience=0.1) as scans:
        with pytest.raises(ProcessLost):
            await scans.call(time.sleep, 60)


async def test_a_lexicon_that_cannot_be_read_is_the_users_error(tmp_path):
    async with ProcessPool(ScanSetup.of(HarvestSettings(lexicon=[tmp_path / "gone.dic"])), 1) as scans:
        with pytest.raises(InputError, match=r"gone\.dic"):
            await scans.call(os.getpid)
