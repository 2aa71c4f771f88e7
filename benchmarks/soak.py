"""Run the service against feeds that keep changing, review all the while, and kill it at random.

    python -m benchmarks.soak [--minutes 20]

The kills fall in the first half. A restart would hide a leak, so memory and open files are measured over the second
half, which one process runs from end to end. It exits with 1 if anything is lost or grows.
"""

import argparse
import random
import sqlite3
import sys
import tempfile
import threading
import time
from contextlib import closing, suppress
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
        elif kind == "article":
            # A slow page keeps the session at work, so that kills find it there.
            time.sleep(0.4)
            self._send("text/html", f"<p>Le {name}age de la table est lent. Il faut la {name}er avant la nuit.</p>")
        else:
            self.send_error(404)

    def _send(self, content_type: str, body: str) -> None:
        self.send_response(200)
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


def soak(service: Service, newsroom: Newsroom, seconds: float) -> tuple[list[bool], list[tuple[float, int]]]:
    """Returns whether each kill found a session at work, and samples of (memory in MB, open files)."""
    chance, coined = random.Random(1), stems()
    began = time.monotonic()
    next_kill, kills, samples = chance.uniform(2, 30), [], []
    while (elapsed := time.monotonic() - began) < seconds:
        newsroom.articles.append(next(coined))
        time.sleep(chance.uniform(0.5, 1.5))
        at_work = service.call("/healthz")["running"] > 0
        if next_kill < elapsed < seconds / 2:
            service.stop(kill=True)
            service.start()
            kills.append(at_work)
            next_kill = elapsed + chance.uniform(2, 30)
        elif elapsed > seconds / 2 and not at_work:
            process = psutil.Process(service.process.pid)
            samples.append((process.memory_info().rss / 1e6, process.num_fds()))
    return kills, samples


def await_last_round(service: Service) -> None:
    now = time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime())
    while (session := service.call("/api/sessions/feeds"))["started_at"] <= now or session["state"] == "running":
        time.sleep(1)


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
        config.write_text(f"jobs = 1\ndelay = 0.4\n[[sessions]]\nname = 'feeds'\nevery = {ROUND}\nsources = {feeds}\n")
        service = Service(folder, "--config", config)
        try:
            (reviewer := Reviewer(service)).start()
            kills, samples = soak(service, newsroom, seconds)
            await_last_round(service)
            reviewer.leave.set()
            reviewer.join()
        finally:
            service.stop(kill=True)
        faults = audit(folder / "webaffix.db", newsroom.articles, reviewer.acknowledged)
        faults["tracebacks"] = service.log.read_text().count("Traceback")
    quarter = len(samples) // 4
    (memory, files), (last_memory, last_files) = (
        map(median, zip(*part, strict=True)) for part in (samples[:quarter], samples[-quarter:])
    )
    print(
        f"{len(newsroom.articles)} pages, {len(reviewer.acknowledged)} reviews, {len(kills)} kills ({sum(kills)} in mid-session)"
    )
    print(", ".join(f"{name}: {count}" for name, count in faults.items()))
    print(
        f"between rounds, first and last quarter: {memory:.1f} and {last_memory:.1f} MB, {files:g} and {last_files:g} open files"
    )
    grew = last_memory > memory * MEMORY_GROWTH or last_files > files + FILES_GROWTH
    sys.exit(int(grew or any(faults.values()) or not reviewer.acknowledged))


if __name__ == "__main__":
    main()
