import json
import os
import signal

import psutil
import pytest

from tests.serving import Daemon, wait_for


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize(("number", "status"), [(signal.SIGTERM, 0), (signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_a_signal_leaves_no_orphan_and_the_next_start_resumes(cli, site, gate, number, status):
    options = ("--allow-private", "--log-format", "json")
    with Daemon(cli, *options) as daemon:
        daemon.call("/api/sessions", {"sources": [site.url("/"), gate.url], "session": "news", "delay": 0, "jobs": 1})
        wait_for(lambda: daemon.call("/api/pairs")["items"] and gate.is_reached())
        daemon.call("/api/reviews", {"action": "accept", "items": [{"word": "requêtage", "base": "requêter"}]})
        children = psutil.Process(daemon.process.pid).children(recursive=True)

        daemon.process.send_signal(number)

        assert daemon.process.wait() == status
        assert children
        wait_for(lambda: all(map(is_gone, children)))
        assert {json.loads(line)["level"] for line in daemon.log.splitlines()} == {"info"}
    gate.open()

    with Daemon(cli, *options) as daemon:
        wait_for(lambda: daemon.call("/api/sessions/news")["state"] == "done")
        reviews = {row["word"]: row["review"] for row in daemon.call("/api/pairs")["items"]}

    assert reviews == {"requêtage": "accepted", "floutage": "pending"}
    assert len(site.requests_for("/")) == 1


def test_beside_the_service_a_backup_works_and_a_second_writer_is_refused(cli, site, gate):
    (cli.folder / "webaffix.toml").write_text(f"jobs = 1\ndelay = 0\nsources = {[site.url('/'), gate.url]}")

    with Daemon(cli, "--config", "webaffix.toml") as daemon:
        wait_for(lambda: daemon.call("/api/pairs")["items"])
        backup = cli("backup", "copy.db")
        same_database = cli("serve", "--port", 0)
        same_port = cli("serve", "--db", "other.db", "--port", daemon.url.rpartition(":")[2])

    assert backup.returncode == 0
    assert [row["word"] for row in cli.rows("export", "pairs", "--db", "copy.db")] == ["requêtage"]
    for refused, cause in [(same_database, "webaffix.db"), (same_port, "cannot listen")]:
        (line,) = refused.stderr.splitlines()
        assert (refused.returncode, cause in line) == (2, True)


def test_an_open_address_without_a_token_is_refused_before_anything_is_made(cli):
    refused = cli("serve", "--host", "0.0.0.0", env=os.environ | {"WEBAFFIX_TOKEN": ""})

    assert (refused.returncode, "WEBAFFIX_TOKEN" in refused.stderr) == (2, True)
    assert list(cli.folder.iterdir()) == []
