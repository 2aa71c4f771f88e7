import time

import pytest

from tests.clusters import running_cluster
from tests.conftest import EXAMPLES
from tests.exports import results
from tests.warcs import members, numbered

pytest.importorskip("distributed")


@pytest.fixture
def cluster(tmp_path):
    with running_cluster(tmp_path) as running:
        yield running


def test_a_run_that_loses_a_worker_halfway_exports_what_a_local_run_does(cli, site, cluster):
    address, scheduler, victim, _ = cluster
    for number in range(6):
        # The first two are long enough to take several round trips to one worker.
        site.reply(f"/{number}.wet.gz", members(numbered(2500 if number < 2 else 100, number * 10_000)), wait=0.3)
    sources = [EXAMPLES, *(site.url(f"/{number}.wet.gz") for number in range(6)), "--delay", 0]

    process = cli.start("harvest", *sources, "--cluster", address, "--db", "cluster.db")
    while len(site.paths) < 2:
        assert process.poll() is None, process.communicate()
        time.sleep(0.01)
    victim.kill()
    _, errors = process.communicate(timeout=120)

    assert process.returncode == 0, errors
    assert len(site.paths) > 6
    cli("harvest", *sources, "--db", "local.db")
    assert results(cli.folder / "cluster.db") == results(cli.folder / "local.db")

    asked = len(site.paths)
    process = cli.start("harvest", *sources, "--cluster", address, "--db", "orphan.db")
    while len(site.paths) == asked:
        time.sleep(0.01)
    scheduler.kill()
    _, errors = process.communicate(timeout=120)
    assert (process.returncode, "lost the Dask scheduler" in errors, "Traceback" in errors) == (1, True, False), errors
