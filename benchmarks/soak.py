"""Run the service against feeds that keep changing, review all the while, and kill it at random.

    python -m benchmarks.soak [--minutes 20]

The kills fall in the first half. A restart would hide a leak, so memory and open files are measured over the second
half, which one process runs from end to end: its first quarter against its last. It exits with 1 if anything is lost
or grows.
"""

import argparse
import random
import sqlite3
import sys
import tempfile
import threading
import time
from contextlib import closing, suppress
from dataclasses import dataclass, field
from http.client import HTTPException
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from statistics import median

import psutil

from benchmarks.service import Service, stems

FEEDS = 3
ENTRIES = 60
"""A feed shows its latest articles only, so one that is not read in time is lost."""
ROUND = 15
"""Seconds between two rounds of the session."""
MEMORY_GROWTH, FILES_GROWTH = 1.10, 2


class Newsroom(ThreadingHTTPServer):
    """Each article has a word of its own."""

    request_queue_size = 128

    def __init__(self) -> None:
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.articles: list[str] = []
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def handle_error(self, *_: object) -> None:
        """A client that is killed leaves in mid-reply."""


class _Handler(BaseHTTPRequestHandler):
    server: Newsroom

    def do_GET(self) -> None:
        kind, _, name = self.path[1:].partition("/")
        if kind == "feed":
            latest = self.server.articles[int(name) :: FEEDS][-ENTRIES:]
            items = "".join(f"<item><link>{self.server.url}/article/{stem}</link></item>" for stem in latest)
            self._send("application/rss+xml", f'<rss version="2.0"><channel><title>Fil</title>{items}</channel></rss>')
        elif self.headers["If-None-Match"] == f'"{name}"':
            self.send_response(304)
            self.end_headers()
        elif kind == "article":
            # A slow page keeps the session at work, so that kills find it there.
            time.sleep(1)
            text = f"<p>Le {name}age de la table est lent. Il faut la {name}er avant la nuit.</p>"
            self._send("text/html", text, ETag=f'"{name}"')
        else:
            self.send_error(404)

    def _send(self, content_type: str, body: str, **headers: str) -> None:
        self.send_response(200)
        for name, value in headers.items():
            self.send_header(name, value)
        self.send_header("Content-Type", f"{content_type}; charset=utf-8")
        self.send_header("Content-Length", str(len(body.encode())))
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *_: object) -> None:
        pass


class Reviewer(threading.Thread):
    """Works through the kills, and remembers only the decisions that were acknowledged."""

    def __init__(self, service: Service) -> None:
        super().__init__(daemon=True)
        self.service = service
        self.acknowledged: dict[str, str] = {}
        self.leave = threading.Event()

    def run(self) -> None:
        chance = random.Random(2)
        while not self.leave.wait(0.5):
            with suppress(OSError, HTTPException):
                self.service.get(chance.choice(["/", "/review", "/metrics", "/healthz", "/api/export/pairs"]))
                for row in self.service.call("/api/candidates?review=pending&min_score=0&limit=1")["items"]:
                    action = chance.choice(["accept", "reject"])
                    self.service.call("/api/reviews", {"action": action, "items": [{"word": row["word"]}]})
                    self.acknowledged[row["word"]] = f"{action}ed"


@dataclass
class Record:
    kills: list[bool] = field(default_factory=list)
    """Whether each found a session at work."""
    bereaved: list[psutil.Process] = field(default_factory=list)
    """The children of the processes that were killed."""
    samples: list[tuple[float, int]] = field(default_factory=list)
    """Memory in MB and open files, between rounds."""


def soak(service: Service, newsroom: Newsroom, seconds: float) -> Record:
    chance, coined = random.Random(1), stems()
    began = time.monotonic()
    next_kill, record = chance.uniform(2, 30), Record()
    while (elapsed := time.monotonic() - began) < seconds:
        newsroom.articles.append(next(coined))
        time.sleep(chance.uniform(0.5, 1.5))
        at_work = service.call("/healthz")["running"] > 0
        process = psutil.Process(service.process.pid)
        # The service is idle most of the time, and a kill proves little then.
        if next_kill < elapsed < seconds / 2 and (at_work or chance.random() < 0.03):
            record.bereaved += process.children(recursive=True)
            service.stop(kill=True)
            service.start()
            record.kills.append(at_work)
            next_kill = elapsed + chance.uniform(2, 30)
        elif elapsed > seconds / 2 and not at_work:
            record.samples.append((process.memory_info().rss / 1e6, process.num_fds()))
    return record


def await_last_round(service: Service) -> None:
    now = time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime())
    for _ in range(20 * ROUND):
        session = service.call("/api/sessions/feeds")
        if session["started_at"] > now and session["state"] == "done":
            return
        time.sleep(1)
    sys.exit(f"The last round did not end: {session}")


def is_alive(process: psutil.Process) -> bool:
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


def audit(db: Path, articles: list[str], acknowledged: dict[str, str]) -> dict[str, int]:
    """What must be zero."""
    with closing(sqlite3.connect(db)) as connection:
        met = dict(connection.execute("SELECT word, count(*) FROM occurrences GROUP BY word"))
        reviews = dict(connection.execute("SELECT word, review FROM words"))
        return {
            "pages lost": sum(f"{stem}age" not in met for stem in articles),
            "pages counted twice": sum(times > 1 for times in met.values()),
            "reviews lost": sum(reviews.get(word) != review for word, review in acknowledged.items()),
            "tasks left": connection.execute("SELECT count(*) FROM tasks").fetchone()[0],
            "integrity errors": int(connection.execute("PRAGMA integrity_check").fetchall() != [("ok",)]),
        }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=20)
    seconds = 60 * parser.parse_args().minutes
    with tempfile.TemporaryDirectory() as scratch:
        folder, newsroom = Path(scratch), Newsroom()
        feeds = [f"{newsroom.url}/feed/{number}" for number in range(FEEDS)]
        config = folder / "webaffix.toml"
        config.write_text(f"jobs = 1\ndelay = 0\n[[sessions]]\nname = 'feeds'\nevery = {ROUND}\nsources = {feeds}\n")
        service = Service(folder, "--config", config)
        try:
            (reviewer := Reviewer(service)).start()
            record = soak(service, newsroom, seconds)
            await_last_round(service)
            reviewer.leave.set()
            reviewer.join()
        finally:
            service.stop(kill=True)
        faults = audit(folder / "webaffix.db", newsroom.articles, reviewer.acknowledged)
        faults["tracebacks"] = service.log.read_text().count("Traceback")
    faults["orphans"] = sum(map(is_alive, record.bereaved))
    kills, samples = record.kills, record.samples
    if not (quarter := len(samples) // 4):
        sys.exit("The service was never idle for long enough to be measured.")
    (memory, files), (last_memory, last_files) = (
        map(median, zip(*part, strict=True)) for part in (samples[:quarter], samples[-quarter:])
    )
    print(f"{len(newsroom.articles)} pages, {len(reviewer.acknowledged)} reviews")
    print(f"{len(kills)} kills, {sum(kills)} of them in mid-session")
    print(", ".join(f"{name}: {count}" for name, count in faults.items()))
    print(f"memory: {memory:.1f} MB, then {last_memory:.1f}; open files: {files:g}, then {last_files:g}")
    grew = last_memory > memory * MEMORY_GROWTH or last_files > files + FILES_GROWTH
    sys.exit(int(grew or any(faults.values()) or not reviewer.acknowledged))


if __name__ == "__main__":
    main()
