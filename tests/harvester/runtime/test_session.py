"""A session under the blows that a long run takes: signals, dead processes, a second harvest."""

import json
import os
import random
import signal
import time

import psutil
import pytest

from morphology.errors import InputError
from tests.exports import results

VERBS = ["requêt", "forward", "commit", "patch", "template", "scrap", "fork", "merg", "upload", "tweet"]


@pytest.fixture
def blog(site, tmp_path):
    """A list of 150 slow pages, with shared footers and dead links among them."""
    for number in range(150):
        stem = VERBS[number % len(VERBS)].removesuffix("e")
        text = f"<p>Le {stem}age du jour {number} est lent. Il faut {stem}er {number} fois.</p>"
        site.reply(
            f"/{number}", text + "<p>Le rangeage est interdit.</p>", status=200 if number % 25 else 404, wait=0.1
        )
    (tmp_path / "urls.txt").write_text("\n".join(site.url(f"/{number}") for number in range(150)))
    return ["harvest", "--urls", "urls.txt", "--delay", 0, "--workers", 5, "--jobs", 2]


def wait_for(site, requests, process):
    while len(site.paths) < requests:
        assert process.poll() is None, process.communicate()
        time.sleep(0.005)


def assert_gone(processes):
    _, alive = psutil.wait_procs(processes, timeout=5)
    assert [process for process in alive if process.status() != psutil.STATUS_ZOMBIE] == []


def test_three_kills_change_no_export(cli, site, blog):
    rng = random.Random(7)
    for _ in range(3):
        process = cli.start(*blog)
        wait_for(site, len(site.paths) + rng.randrange(25, 40), process)
        children = psutil.Process(process.pid).children()
        process.kill()
        process.communicate()
        assert_gone(children)
    (session,) = json.loads(cli("status", "--format", "json").stdout)["sessions"]
    assert session["state"] == "interrupted"
    before = len(site.paths)

    assert cli(*blog).returncode == 0

    assert len(site.paths) - before < 150
    cli(*blog, "--db", "unbroken.db")
    resumed = results(cli.folder / "webaffix.db")
    assert resumed == results(cli.folder / "unbroken.db")
    assert resumed["totals"]["pages"] == 144
    assert len(resumed["pairs"]) >= 5


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_stops_it_and_it_says_how_to_resume(cli, site, blog, number):
    site.reply("/3", "jamais", wait=60).then("<p>Enfin.</p>")
    process = cli.start(*blog, start_new_session=True)
    wait_for(site, 30, process)
    children = psutil.Process(process.pid).children()

    os.killpg(process.pid, number)

    _, errors = process.communicate(timeout=5)
    assert process.returncode == 130
    assert "webaffix resume" in errors
    assert "Traceback" not in errors
    assert not any(child.is_running() for child in children)
    assert cli("resume", "--workers", 16).returncode == 0
    assert json.loads(cli("status", "--format", "json").stdout)["totals"]["pages"] == 144


def test_during_a_harvest_exports_work_a_rival_is_refused_and_scan_processes_may_die(cli, site, blog):
    site.reply("/149", "jamais", wait=120)
    process = cli.start(*blog, "--timeout", 120)
    try:
        wait_for(site, 30, process)
        for child in psutil.Process(process.pid).children():
            child.kill()

        rival = cli("harvest", site.url("/1"))

        assert (rival.returncode, "in use" in rival.stderr) == (2, True)
        while (state := json.loads(cli("status", "--format", "json").stdout)["sessions"][0])["tasks_left"] > 1:
            assert state["state"] == "running"
        assert (state["pages"], state["failures"]) == (143, 6)
        assert cli.rows("export", "pairs")
    finally:
        process.kill()
        process.communicate()


def test_failed_tasks_can_be_tried_again(cli, site):
    site.reply("/good", "<p>Le rangeage est interdit.</p>")
    site.reply("/late", status=404).then("<p>Le requêtage est lent.</p>")
    first = cli("harvest", site.url("/good"), site.url("/late"), "--delay", 0)
    (failure,) = json.loads(cli("status", "--format", "json").stdout)["failures"]
    assert (first.returncode, failure["example"], failure["count"]) == (0, site.url("/late"), 1)
    assert "Nothing to resume" in cli("resume").stderr

    assert cli("resume", "--retry-failed").returncode == 0

    assert {row["word"] for row in cli.rows("export", "candidates")} == {"rangeage", "requêtage"}
    assert json.loads(cli("status", "--format", "json").stdout)["failures"] == []
    assert len(site.requests_for("/good")) == 1


async def test_an_unfinished_session_keeps_its_name(cli, site, blog, harvest):
    process = cli.start(*blog, "--session", "nightly")
    wait_for(site, 60, process)
    process.terminate()
    process.communicate()

    with pytest.raises(InputError, match="webaffix resume nightly"):
        await harvest(site.url("/1"), session="nightly")


async def test_a_slow_host_stalls_nobody(harvest, site):
    from tests.loopback import Site

    with Site() as slow:
        slow.robots("User-agent: *\nCrawl-delay: 1")
        for server, pages in [(slow, 2), (site, 20)]:
            for number in range(pages):
                server.reply(f"/{number}", f"<p>Page {number}.</p>")

        found = await harvest(slow.url("/0"), slow.url("/1"), *(site.url(f"/{n}") for n in range(20)), workers=1)

    assert found.counters["pages"] == 22
    assert site.requests[-1].time < slow.requests[-1].time
